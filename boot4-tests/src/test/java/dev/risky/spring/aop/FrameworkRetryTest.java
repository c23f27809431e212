package dev.risky.spring.aop;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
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

    @Test
    void springFramework7RetriesInside() {
        try (App app = App.start(Ledger.Managed.class, Resilient.class, Retried.class, App.Metered.class)) {
            RetryChecks.assertRetriesInside(app, app.bean(Retried.class)::run);
        }
    }
}
