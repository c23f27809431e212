package dev.risky.spring.transaction;

import dev.risky.spring.Postgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Nested;

class DatabasesTest {

    private static Postgres postgres;

    @AfterAll
    static void stopPostgres() throws IOException {
        if (postgres != null) {
            postgres.close();
        }
    }

    /** Started here, so that the tests on H2 run where there is no PostgreSQL. */
    private static String postgresUrl() {
        try {
            postgres = postgres == null ? new Postgres() : postgres;
        } catch (IOException failed) {
            throw new UncheckedIOException(failed);
        }
        return "spring.datasource.url=" + postgres.url("jdbc");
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
