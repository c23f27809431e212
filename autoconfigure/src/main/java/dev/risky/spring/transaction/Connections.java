package dev.risky.spring.transaction;

import java.sql.SQLException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.jdbc.datasource.JdbcTransactionObjectSupport;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.util.ClassUtils;

/** Reaches the JDBC connection of a transaction. */
final class Connections {

    private static final Log log = LogFactory.getLog(Connections.class);
    private static final boolean HAS_JDBC = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.JdbcTransactionObjectSupport", Connections.class.getClassLoader());

    private Connections() {}

    /** Rolls back the connection alone, unknown to the manager and to JPA. False if that could not be done. */
    static boolean dropWrites(TransactionStatus status) {
        if (HAS_JDBC
                && status instanceof DefaultTransactionStatus managed
                && managed.getTransaction() instanceof JdbcTransactionObjectSupport jdbc
                && jdbc.hasConnectionHolder()) {
            try {
                jdbc.getConnectionHolder().getConnection().rollback();
                return true;
            } catch (SQLException | RuntimeException ended) {
                log.debug("The connection could not be rolled back; its transaction has probably ended.", ended);
            }
        }
        return false;
    }
}
