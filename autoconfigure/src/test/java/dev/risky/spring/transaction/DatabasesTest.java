package dev.risky.spring.transaction;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;

class DatabasesTest {

    private static EmbeddedPostgres postgres;

    @BeforeAll
    static void startPostgres() throws IOException {
        postgres = EmbeddedPostgres.builder()
                .setServerConfig("listen_addresses", "localhost")
                .start();
    }

    @AfterAll
    static void stopPostgres() throws IOException {
        postgres.close();
    }

    private static String postgresUrl() {
        return "spring.datasource.url=" + postgres.getJdbcUrl("postgres", "postgres");
    }

    @Nested
    class JdbcOnH2 extends TransactionRules.WithSavepoints {
        @Override
        Stream<Object> parts() {
            return Stream.of(Rows.Jdbc.class, Rows.Jdbc.Manager.class);
        }
    }

    @Nested
    class JpaOnH2 extends TransactionRules {
        @Override
        Stream<Object> parts() {
            return Stream.of(Rows.Jpa.class, Rows.Jpa.Manager.class);
        }
    }

    @Nested
    class JdbcOnPostgres extends TransactionRules.WithSavepoints {
        @Override
        Stream<Object> parts() {
            return Stream.of(Rows.Jdbc.class, Rows.Jdbc.Manager.class, postgresUrl());
        }
    }

    @Nested
    class JpaOnPostgres extends TransactionRules {
        @Override
        Stream<Object> parts() {
            return Stream.of(Rows.Jpa.class, Rows.Jpa.Manager.class, postgresUrl());
        }
    }
}
