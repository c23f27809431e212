package dev.risky.spring.aop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;

class FrameworkRetryTest {

    @EnableResilientMethods
    static class Resilient {}

    static class Retried {
        @Risky
        @Retryable(maxRetries = 2, delay = 1)
        @Transactional
        public Result<String, Failure> run(Supplier<Result<String, Failure>> body) {
            return body.get();
        }
    }

    @EnableTransactionManagement(order = 0)
    static class TransactionFirst {}

    static class Bystander extends Retried {
        @Retryable(maxRetries = 2, delay = 1)
        @Transactional
        public void pay(Ledger ledger, AtomicInteger tries) {
            ledger.write("try " + tries.incrementAndGet());
            if (tries.get() < 3) {
                throw new IllegalStateException();
            }
        }
    }

    @Test
    void eachTryKeepsItsOwnTransactionUnderACustomOrderWithOrWithoutAResult() {
        try (App app = App.start(
                TransactionFirst.class, Ledger.Unmanaged.class, Resilient.class, Bystander.class, App.Metered.class)) {
            Ledger ledger = app.bean(Ledger.class);
            RetryChecks.assertRetriesInside(app, app.bean(Bystander.class)::run);

            app.bean(Bystander.class).pay(ledger, new AtomicInteger());
            assertThat(ledger.stored()).containsExactly("try 3", "try 3");
        }
    }

    @Test
    void springFramework7RetriesFaultsWhenAskedTo() {
        try (App app = App.start(Ledger.Managed.class, Resilient.class, Retried.class, App.Metered.class)) {
            RetryChecks.assertRetriesFaults(app, app.bean(Retried.class)::run);
        }
    }

    @Test
    void springFramework7RetriesInside() {
        try (App app = App.start(Ledger.Managed.class, Resilient.class, Retried.class, App.Metered.class)) {
            RetryChecks.assertRetriesInside(app, app.bean(Retried.class)::run);
        }
    }
}
