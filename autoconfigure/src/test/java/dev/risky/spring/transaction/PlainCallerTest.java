package dev.risky.spring.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import jakarta.persistence.EntityManagerFactory;
import java.util.function.Supplier;
import javax.sql.DataSource;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.orm.jpa.JpaTransactionManager;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;

/** A caller that returns no Result, as many do while an application moves over. */
@ExtendWith(OutputCaptureExtension.class)
class PlainCallerTest {

    static class Seats {
        @Transactional
        public Result<String, Failure> reserve() {
            return Result.err(Failure.conflict("Taken").withCode("seat-taken"));
        }
    }

    static class Trips {
        @Transactional
        public String book(Supplier<String> seat) {
            return seat.get();
        }
    }

    static class JdbcManager {
        @Bean
        PlatformTransactionManager transactionManager(DataSource dataSource) {
            return new JdbcTransactionManager(dataSource);
        }
    }

    static class JpaManager {
        @Bean
        PlatformTransactionManager transactionManager(EntityManagerFactory factory) {
            return new JpaTransactionManager(factory);
        }
    }

    private static App start(Class<?> manager) {
        return App.start(Seats.class, Trips.class, manager, "test.with=database", "logging.level.dev.risky=warn");
    }

    @ParameterizedTest
    @ValueSource(classes = {JdbcManager.class, JpaManager.class})
    void aCommitThatFailsForAnErrIsExplainedInTheLog(Class<?> manager, CapturedOutput log) {
        try (App app = start(manager)) {
            Supplier<String> standing = () -> app.bean(Seats.class).reserve().unwrapOr("standing");

            assertThatThrownBy(() -> app.bean(Trips.class).book(standing))
                    .isInstanceOf(UnexpectedRollbackException.class);
            assertThatThrownBy(() -> new TransactionTemplate(app.bean(PlatformTransactionManager.class))
                            .execute(status -> standing.get()))
                    .isInstanceOf(UnexpectedRollbackException.class);
        }

        assertThat(log.getAll().lines())
                .filteredOn(line -> line.contains("cannot commit"))
                .hasSize(2)
                .allMatch(line -> line.contains("Seats.reserve() joined it and gave the Err seat-taken"));
    }

    @ParameterizedTest
    @ValueSource(classes = {JdbcManager.class, JpaManager.class})
    void aCallerThatPassesTheErrOnGetsNoWarning(Class<?> manager, CapturedOutput log) {
        try (App app = start(manager)) {
            assertThatThrownBy(() -> app.bean(Trips.class)
                            .book(() -> app.bean(Seats.class).reserve().unwrap()))
                    .isInstanceOf(ErrException.class);
        }

        assertThat(log.getAll()).doesNotContain("cannot commit");
    }
}
