package dev.risky.spring.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.HappyPath;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** Kafka's and JMS's managers have {@code SYNCHRONIZATION_NEVER}, and taps must still wait for them. */
class UnsynchronizedManagerTest {

    static class Unsynchronized {
        @Bean
        PlatformTransactionManager transactionManager() {
            AbstractPlatformTransactionManager manager = (AbstractPlatformTransactionManager) new Ledger().manager();
            manager.setTransactionSynchronization(AbstractPlatformTransactionManager.SYNCHRONIZATION_NEVER);
            return manager;
        }
    }

    static class Orders {
        @HappyPath(Work.Receipt.class)
        public Result<String, Failure> place(String name) {
            return Result.ok(name);
        }
    }

    @Test
    void aHappyTapRunsOnlyOnceTheTransactionHasCommitted() {
        try (App app = App.start(Unsynchronized.class, Orders.class, Work.Receipt.class)) {
            List<String> sent = app.bean(Work.Receipt.class).sent;
            for (String name : List.of("undone", "kept")) {
                app.bean(TransactionTemplate.class).executeWithoutResult(status -> {
                    app.bean(Orders.class).place(name).unwrap();
                    assertThat(sent).isEmpty();
                    if (name.equals("undone")) {
                        status.setRollbackOnly();
                    }
                });
            }
            app.bean(Orders.class).place("outside").unwrap();

            assertThat(sent).containsExactly("kept", "outside");
        }
    }
}
