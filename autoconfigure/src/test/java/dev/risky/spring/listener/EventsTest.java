package dev.risky.spring.listener;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import ch.qos.logback.classic.Level;
import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.concurrent.AsyncResult;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import dev.risky.spring.Logged;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.core.task.SyncTaskExecutor;
import org.springframework.http.ResponseEntity;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionPhase;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.interceptor.TransactionAspectSupport;

class EventsTest {

    record Event(String listener, String way) {}

    record Next(Object value) {}

    @EnableAsync
    static class SetUp {
        @Bean
        Executor taskExecutor() {
            return new SyncTaskExecutor();
        }
    }

    /** Each listener has a twin whose name ends in "Twin". */
    static class Listeners {
        static final List<Object> PUBLISHED = new CopyOnWriteArrayList<>();
        static final String MINE = "#event.listener() == ";

        @EventListener
        void hear(PayloadApplicationEvent<?> event) {
            if (!(event.getPayload() instanceof Event)) {
                PUBLISHED.add(event.getPayload());
            }
        }

        @EventListener(condition = MINE + "'bare'")
        Result<Next, Failure> bare(Event event) {
            return Outcomes.result(event.way()).map(Next::new);
        }

        @EventListener(condition = MINE + "'bareTwin'")
        Next bareTwin(Event event) {
            return new Next(Outcomes.plain(event.way()));
        }

        @Risky
        @EventListener(condition = MINE + "'nothing'")
        Result<Void, Failure> nothing(Event event) {
            return Outcomes.nothing(event.way());
        }

        @EventListener(condition = MINE + "'nothingTwin'")
        void nothingTwin(Event event) {
            Outcomes.plain(event.way());
        }

        @EventListener(condition = MINE + "'open'")
        Object open(Event event) {
            return Outcomes.result(event.way()).map(done -> List.of(new Next(1), new Next(2)));
        }

        @EventListener(condition = MINE + "'openTwin'")
        Object openTwin(Event event) {
            Outcomes.plain(event.way());
            return List.of(new Next(1), new Next(2));
        }

        @Risky
        @EventListener(condition = MINE + "'optional'")
        Optional<Result<String, Failure>> optional(Event event) {
            return Optional.of(Outcomes.result(event.way()));
        }

        @EventListener(condition = MINE + "'optionalTwin'")
        Optional<String> optionalTwin(Event event) {
            return Optional.of(Outcomes.plain(event.way()));
        }

        @Risky
        @EventListener(condition = MINE + "'entity'")
        ResponseEntity<Result<String, Failure>> entity(Event event) {
            return ResponseEntity.accepted().eTag("a").body(Outcomes.result(event.way()));
        }

        @EventListener(condition = MINE + "'entityTwin'")
        ResponseEntity<String> entityTwin(Event event) {
            return ResponseEntity.accepted().eTag("a").body(Outcomes.plain(event.way()));
        }

        @Risky
        @EventListener(condition = MINE + "'future'")
        AsyncResult<String, Failure> future(Event event) {
            return AsyncResult.of(completedFuture(Outcomes.result(event.way())));
        }

        @EventListener(condition = MINE + "'futureTwin'")
        CompletableFuture<String> futureTwin(Event event) {
            return List.of("refused", "fault").contains(event.way())
                    ? CompletableFuture.failedFuture(new IllegalStateException())
                    : completedFuture(Outcomes.plain(event.way()));
        }

        @Async
        @Risky
        @EventListener(condition = MINE + "'async'")
        CompletableFuture<Result<String, Failure>> async(Event event) {
            return completedFuture(Outcomes.result(event.way()));
        }

        @Async
        @EventListener(condition = MINE + "'asyncTwin'")
        CompletableFuture<String> asyncTwin(Event event) {
            return completedFuture(Outcomes.plain(event.way()));
        }

        @Risky
        @TransactionalEventListener(phase = TransactionPhase.BEFORE_COMMIT, condition = MINE + "'before'")
        Result<String, Failure> before(Event event) {
            return Outcomes.result(event.way());
        }

        @TransactionalEventListener(phase = TransactionPhase.BEFORE_COMMIT, condition = MINE + "'beforeTwin'")
        String beforeTwin(Event event) {
            return Outcomes.plain(event.way());
        }

        @Risky
        @TransactionalEventListener(phase = TransactionPhase.AFTER_COMMIT, condition = MINE + "'committed'")
        Result<String, Failure> committed(Event event) {
            return Outcomes.result(event.way());
        }

        @TransactionalEventListener(phase = TransactionPhase.AFTER_COMMIT, condition = MINE + "'committedTwin'")
        String committedTwin(Event event) {
            return Outcomes.plain(event.way());
        }

        @Risky
        @TransactionalEventListener(phase = TransactionPhase.AFTER_ROLLBACK, condition = MINE + "'rolledBack'")
        Result<String, Failure> rolledBack(Event event) {
            return Outcomes.result(event.way());
        }

        @TransactionalEventListener(phase = TransactionPhase.AFTER_ROLLBACK, condition = MINE + "'rolledBackTwin'")
        String rolledBackTwin(Event event) {
            return Outcomes.plain(event.way());
        }

        @Risky
        @TransactionalEventListener(phase = TransactionPhase.AFTER_COMPLETION, condition = MINE + "'completed'")
        Result<String, Failure> completed(Event event) {
            return Outcomes.result(event.way());
        }

        @TransactionalEventListener(phase = TransactionPhase.AFTER_COMPLETION, condition = MINE + "'completedTwin'")
        String completedTwin(Event event) {
            return Outcomes.plain(event.way());
        }
    }

    static class Publisher {
        @Autowired
        ApplicationEventPublisher events;

        @Autowired
        Ledger ledger;

        @Transactional
        public void publish(Event event) {
            ledger.write(event.toString());
            events.publishEvent(event);
            if (event.listener().startsWith("rolledBack")) {
                TransactionAspectSupport.currentTransactionStatus().setRollbackOnly();
            }
        }

        @Risky
        public Result<Void, Failure> convert(Event event) {
            events.publishEvent(event);
            return Result.ok();
        }
    }

    private record Seen(boolean threw, boolean committed, List<Object> published, int errorsThatSpringLogged) {}

    private static App app;

    @RegisterExtension
    final Logged springs = new Logged("org.springframework", Level.ERROR);

    /** Spring logs under the name of the listener's class. */
    @RegisterExtension
    final Logged adapters = new Logged("dev.risky.spring.listener", Level.ERROR);

    @RegisterExtension
    final Logged faults = new Logged("dev.risky.faults", Level.ERROR);

    @BeforeAll
    static void start() {
        app = App.start(Ledger.Managed.class, SetUp.class, Listeners.class, Publisher.class, App.Metered.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private Seen publish(Event event) {
        springs.clear();
        adapters.clear();
        Listeners.PUBLISHED.clear();
        Throwable thrown = catchThrowable(() -> app.bean(Publisher.class).publish(event));
        return new Seen(
                thrown != null,
                app.bean(Ledger.class).stored().contains(event.toString()),
                List.copyOf(Listeners.PUBLISHED),
                springs.entries().size() + adapters.entries().size());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bare",
                "nothing",
                "open",
                "optional",
                "entity",
                "future",
                "async",
                "before",
                "committed",
                "rolledBack",
                "completed"
            })
    void aListenerEndsAsItsTwin(String listener) {
        List<Seen> ours = Outcomes.ALL.stream()
                .map(way -> publish(new Event(listener, way)))
                .toList();
        List<Seen> twins = Outcomes.ALL.stream()
                .map(way -> publish(new Event(listener + "Twin", way)))
                .toList();

        assertThat(ours).isEqualTo(twins);
        assertThat(twins.get(0)).isNotEqualTo(twins.get(1));
    }

    @Test
    void thePublisherGetsTheErrorAndItsCause() {
        assertThatThrownBy(() -> app.bean(Publisher.class).publish(new Event("nothing", "thrown-once")))
                .isInstanceOfSatisfying(
                        ErrException.class, thrown -> assertThat(thrown.error()).isInstanceOf(Failure.class))
                .hasMessage("Listeners.nothing(Event) gave 500 unexpected: An unexpected error occurred")
                .hasRootCauseMessage("thrown-once");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fault", "thrown"})
    void aFaultIsLoggedOnceOnItsWayThroughThePublisher(String way) {
        assertThat(app.bean(Publisher.class).convert(new Event("nothing", way)).isErr())
                .isTrue();
        assertThat(faults.entries()).hasSize(1);
    }

    @Test
    void aDirectCallStillGivesTheResult() {
        assertThat(app.bean(Listeners.class).nothing(new Event("", "refused"))).isEqualTo(Result.err(Outcomes.REFUSAL));
    }

    @Test
    void errsAreCountedInSeriesThatExistFromTheStart() {
        try (App fresh = App.start(Listeners.class, App.Metered.class)) {
            assertThat(fresh.bean(MeterRegistry.class)
                            .find("risky.listener.errors")
                            .tags("method", "bare", "error", "timeout")
                            .counter())
                    .isNotNull();

            for (String way : List.of("fault", "fault", "early")) {
                assertThatThrownBy(() -> fresh.context.publishEvent(new Event("bare", way)))
                        .isExactlyInstanceOf(ErrException.class);
            }

            assertThat(fresh.count(
                            "risky.listener.errors",
                            "kind",
                            "event",
                            "class",
                            "Listeners",
                            "method",
                            "bare",
                            "error",
                            "unavailable",
                            "fault",
                            "true"))
                    .isEqualTo(2);
            assertThat(fresh.count("risky.listener.errors", "error", "taken", "fault", "false"))
                    .isEqualTo(1);
        }
    }

    @Test
    void switchedOffAResultIsPublishedAsItIs() {
        try (App old = App.start(Listeners.class, "risky.listener.enabled=false", "risky.allow=EventListener")) {
            Listeners.PUBLISHED.clear();
            old.context.publishEvent(new Event("bare", "refused"));
            assertThat(Listeners.PUBLISHED).containsExactly(Result.err(Outcomes.REFUSAL));
        }
    }

    @Problem(status = 423)
    record Locked(@JsonIgnore String password, IOException cause) {}

    static class Secretive {
        @EventListener
        Result<Void, Locked> hear(Event event) {
            return Result.err(new Locked("hunter2", new IOException(event.way())));
        }
    }

    @Test
    void theExceptionsMessageHasNoMembersAndItsCauseIsTheVariants() {
        try (App secretive = App.start(Secretive.class)) {
            assertThatThrownBy(() -> secretive.context.publishEvent(new Event("", "disk")))
                    .hasMessage("Secretive.hear(Event) gave 423 locked")
                    .hasRootCauseMessage("disk");
        }
    }
}
