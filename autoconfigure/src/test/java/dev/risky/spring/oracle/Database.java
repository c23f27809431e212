package dev.risky.spring.oracle;

import com.zaxxer.hikari.HikariDataSource;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.UUID;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;

/** H2 with one table, and the deferred constraint that H2 lacks: a commit with a poisoned row fails. */
final class Database extends DelegatingDataSource implements AutoCloseable {

    static final String POISON = "poison ";

    private final HikariDataSource pool = new HikariDataSource();
    final JdbcTemplate jdbc;

    Database() {
        pool.setJdbcUrl("jdbc:h2:mem:" + UUID.randomUUID());
        setTargetDataSource(pool);
        jdbc = new JdbcTemplate(this);
        jdbc.execute("create table line (name varchar(255) primary key)");
    }

    void write(String name) {
        jdbc.update("insert into line values (?)", name);
    }

    List<String> rows() {
        return jdbc.queryForList("select name from line", String.class);
    }

    @Override
    public Connection getConnection() throws SQLException {
        Connection real = super.getConnection();
        ProxyFactory checked = new ProxyFactory(Connection.class, (MethodInterceptor) call -> {
            if (call.getMethod().getName().equals("commit") && isPoisoned(real)) {
                real.rollback();
                throw new SQLException("A deferred constraint is broken", "23514");
            }
            return call.proceed();
        });
        checked.setTarget(real);
        return (Connection) checked.getProxy();
    }

    private static boolean isPoisoned(Connection connection) throws SQLException {
        try (Statement query = connection.createStatement();
                ResultSet found = query.executeQuery("select 1 from line where name like '" + POISON + "%'")) {
            return found.next();
        }
    }

    @Override
    public void close() {
        pool.close();
    }
}
