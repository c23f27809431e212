package dev.risky.spring.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.listener.Outcomes;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.core.task.SyncTaskExecutor;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.modulith.events.ApplicationModuleListener;
import org.springframework.modulith.events.IncompleteEventPublications;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionTemplate;

class ModulithTest {

    public record Shipped(String listener, String text) {}

    static class Listeners {
        static final String MINE = "#event.listener() == ";
        static volatile boolean mended;

        @Autowired
        JdbcTemplate rows;

        @Risky
        @ApplicationModuleListener(condition = MINE + "'module'")
        public CompletableFuture<Result<Void, Failure>> module(Shipped event) {
            return CompletableFuture.completedFuture(Outcomes.nothing(work(event)));
        }

        @ApplicationModuleListener(condition = MINE + "'moduleTwin'")
        public void moduleTwin(Shipped event) {
            Outcomes.plain(work(event));
        }

        @TransactionalEventListener(condition = MINE + "'direct'")
        @Transactional(propagation = Propagation.REQUIRES_NEW)
        public Result<Void, Failure> direct(Shipped event) {
            return Outcomes.nothing(work(event));
        }

        @TransactionalEventListener(condition = MINE + "'directTwin'")
        @Transactional(propagation = Propagation.REQUIRES_NEW)
        public void directTwin(Shipped event) {
            Outcomes.plain(work(event));
        }

        private String work(Shipped event) {
            rows.update("insert into work values (?)", event.text());
            return mended ? "ok" : event.text();
        }
    }

    @EnableAsync
    static class SetUp {
        /** So that each listener has ended when the publisher's commit returns. */
        @Bean
        Executor taskExecutor() {
            return new SyncTaskExecutor();
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"module", "moduleTwin", "direct", "directTwin"})
    void aFailedListenersPublicationStaysOpenAndIsResubmitted(String listener) {
        Listeners.mended = false;
        try (App app = App.start(
                SetUp.class,
                Listeners.class,
                "test.with=database,modulith",
                "spring.modulith.events.jdbc.schema-initialization.enabled=true")) {
            JdbcTemplate rows = app.bean(JdbcTemplate.class);
            Supplier<List<String>> work = () -> rows.queryForList("select way from work", String.class);
            Supplier<Integer> open = () -> rows.queryForObject(
                    "select count(*) from event_publication where completion_date is null", Integer.class);
            rows.execute("create table work (way varchar)");

            Outcomes.ALL.forEach(way -> app.bean(TransactionTemplate.class)
                    .executeWithoutResult(status -> app.context.publishEvent(new Shipped(listener, way))));

            assertThat(work.get()).containsExactly("ok");
            assertThat(open.get()).isEqualTo(4);

            Listeners.mended = true;
            app.bean(IncompleteEventPublications.class).resubmitIncompletePublications(publication -> true);

            assertThat(work.get()).containsExactlyInAnyOrderElementsOf(Outcomes.ALL);
            assertThat(open.get()).isZero();
        }
    }
}
