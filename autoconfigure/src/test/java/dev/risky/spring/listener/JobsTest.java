package dev.risky.spring.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.Iterator;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

class JobsTest {

    @EnableScheduling
    static class Scheduling {
        final Queue<Throwable> handled = new ConcurrentLinkedQueue<>();

        @Bean
        ThreadPoolTaskScheduler taskScheduler() {
            ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
            scheduler.setErrorHandler(handled::add);
            return scheduler;
        }
    }

    static class Jobs {
        private final Iterator<String> ours = Outcomes.ALL.iterator();
        private final Iterator<String> twins = Outcomes.ALL.iterator();

        @Risky
        @Scheduled(fixedDelay = 5)
        Result<Void, Failure> ours() {
            return Outcomes.nothing(ours.hasNext() ? ours.next() : "ok");
        }

        @Scheduled(fixedDelay = 5)
        void twin() {
            Outcomes.plain(twins.hasNext() ? twins.next() : "ok");
        }
    }

    static class Plain {
        @Scheduled(initialDelay = 0)
        Result<Void, Failure> once() {
            return Outcomes.nothing("refused");
        }
    }

    private static long runs(App app, String job, String outcome) {
        return app
                .bean(MeterRegistry.class)
                .find("tasks.scheduled.execution")
                .tags("code.function", job, "outcome", outcome)
                .timers()
                .stream()
                .mapToLong(timer -> timer.count())
                .sum();
    }

    @Test
    void theErrorHandlerAndTheObservationSeeAnErrAndTheNextRunHappens() {
        try (App app = App.start(Scheduling.class, Jobs.class, "test.with=actuator")) {
            await().until(() -> runs(app, "ours", "SUCCESS") > 1 && runs(app, "twin", "SUCCESS") > 1);

            assertThat(runs(app, "ours", "ERROR"))
                    .isEqualTo(runs(app, "twin", "ERROR"))
                    .isEqualTo(4);
            assertThat(app.bean(Scheduling.class).handled)
                    .hasSize(8)
                    .filteredOn(ErrException.class::isInstance)
                    .extracting(thrown -> ((Failure) ((ErrException) thrown).error()).code())
                    .containsExactly("taken", "unavailable", "taken", "unexpected");
            assertThat(app.count("risky.listener.errors", "kind", "scheduled", "method", "ours"))
                    .isEqualTo(4);
        }
    }

    @Test
    void aJobNeedsNoProxy() {
        try (App app = App.start(Scheduling.class, Plain.class)) {
            await().untilAsserted(() -> assertThat(app.bean(Scheduling.class).handled)
                    .extracting(Throwable::getMessage)
                    .containsExactly("Plain.once() gave 409 taken: Taken"));
        }
    }
}
