package dev.risky.spring.transaction;

import dev.risky.spring.SafeLog;
import java.sql.SQLException;
import org.springframework.jdbc.datasource.JdbcTransactionObjectSupport;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.util.ClassUtils;

/** Reaches the JDBC connection of a transaction. */
final class Connections {

    private static final SafeLog log = SafeLog.of(Connections.class);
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
