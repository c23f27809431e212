package dev.risky.spring;

import java.util.List;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseBuilder;
import org.springframework.jdbc.datasource.embedded.EmbeddedDatabaseType;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;

/** An in-memory database with one table, and its transaction manager. */
public final class Ledger {

    private final JdbcTemplate jdbc = new JdbcTemplate(new EmbeddedDatabaseBuilder()
            .generateUniqueName(true)
            .setType(EmbeddedDatabaseType.H2)
            .build());

    public Ledger() {
        jdbc.execute("create table entry (name varchar(255))");
    }

    public PlatformTransactionManager manager() {
        return new JdbcTransactionManager(jdbc.getDataSource());
    }

    public void write(String name) {
        jdbc.update("insert into entry values (?)", name);
    }

    public List<String> stored() {
        return jdbc.queryForList("select name from entry", String.class);
    }

    /** Makes the ledger bean transactional. */
    @EnableTransactionManagement
    @Import(Unmanaged.class)
    public static class Managed {}

    /** The ledger and its manager, for a test that enables transactions in its own way. */
    @Import(Ledger.class)
    public static class Unmanaged {
        @Bean
        @Primary
        PlatformTransactionManager transactionManager(Ledger ledger) {
            return ledger.manager();
        }
    }
}
