package dev.risky.spring.transaction;

import jakarta.persistence.Entity;
import jakarta.persistence.EntityManager;
import jakarta.persistence.Id;
import jakarta.persistence.PersistenceContext;
import javax.sql.DataSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.orm.jpa.persistenceunit.PersistenceManagedTypes;

/** A table of names, written through JDBC or JPA. */
interface Rows {

    void write(String name);

    @Entity(name = "entry")
    class Entry {
        @Id
        String name;
    }

    class Jdbc implements Rows {
        @Autowired
        JdbcTemplate jdbc;

        @Override
        public void write(String name) {
            jdbc.update("insert into entry (name) values (?)", name);
        }

        static class Manager {
            @Bean
            JdbcTransactionManager transactionManager(DataSource database) {
                return new JdbcTransactionManager(database);
            }
        }
    }

    /** It does not flush, so a duplicate fails at the commit. */
    class Jpa implements Rows {
        @PersistenceContext
        EntityManager entities;

        @Override
        public void write(String name) {
            Entry entry = new Entry();
            entry.name = name;
            entities.persist(entry);
        }

        static class Manager {
            @Bean
            PersistenceManagedTypes types() {
                return PersistenceManagedTypes.of(Entry.class.getName());
            }
        }
    }
}
