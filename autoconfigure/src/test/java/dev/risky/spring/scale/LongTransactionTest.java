package dev.risky.spring.scale;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.HappyPath;
import dev.risky.spring.App;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

class LongTransactionTest {

    static class Note implements Tap<Object> {
        @Override
        public void accept(Object outcome, Call call) {}
    }

    @EnableCaching
    static class Rows {
        @HappyPath(Note.class)
        @Cacheable("rows")
        @Transactional
        public Result<Integer, Failure> save(int row) {
            return row % 2 == 0 ? Result.ok(row) : Result.err(Failure.conflict("Taken"));
        }
    }

    /** Spring asks each synchronization for its order whenever anyone lists them. */
    @Test
    void aCallDoesNotListTheSynchronizationsOfItsTransaction() {
        AtomicInteger asked = new AtomicInteger();
        try (App app = App.start(Rows.class, Note.class, "test.with=database", "spring.cache.type=simple")) {
            app.bean(TransactionTemplate.class).executeWithoutResult(status -> {
                TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                    @Override
                    public int getOrder() {
                        asked.incrementAndGet();
                        return 0;
                    }
                });

                assertThat(IntStream.range(0, 1000).mapToObj(app.bean(Rows.class)::save))
                        .hasSize(1000);

                assertThat(asked).hasValueLessThan(10);
                status.setRollbackOnly();
            });
        }
    }
}
