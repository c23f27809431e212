package dev.risky.spring.transaction;

import dev.risky.spring.SafeLog;
import java.sql.SQLException;
import org.springframework.jdbc.datasource.JdbcTransactionObjectSupport;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.util.ClassUtils;

/** Rolls back the JDBC connection of a transaction directly. */
final class JdbcConnections {

    private static final SafeLog log = SafeLog.of(JdbcConnections.class);
    private static final boolean HAS_JDBC = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.JdbcTransactionObjectSupport", JdbcConnections.class.getClassLoader());

    private JdbcConnections() {}

    /**
     * Rolls back only the connection, without telling the transaction manager or JPA.
     *
     * @return whether the connection was rolled back
     */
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
