package dev.risky.benchmarks;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.benchmarks.Growth.Work;
import dev.risky.benchmarks.Growth.Workload;
import io.r2dbc.spi.ConnectionFactories;
import java.io.IOException;
import java.util.List;
import java.util.function.Function;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.r2dbc.connection.R2dbcTransactionManager;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.reactive.TransactionalEventPublisher;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Makes many calls in one reactive transaction, and polls one Mono many times. */
@Import(ReactiveWorkloads.Store.class)
class ReactiveWorkloads {

    static class Store {
        @Transactional("reactive")
        public Mono<Result<Integer, Failure>> save(Integer row) {
            return Mono.just(Result.ok(row));
        }

        @Transactional("reactive")
        public Mono<Integer> saveTwin(Integer row) {
            return Mono.just(row);
        }

        @Cacheable("rates")
        public Mono<Result<String, Failure>> rate() {
            return Mono.fromSupplier(() -> Result.err(Failure.unexpected(new IOException("down"))));
        }

        @Cacheable("twins")
        public Mono<String> rateTwin() {
            return Mono.error(() -> new IOException("down"));
        }
    }

    private final ApplicationContext context;

    ReactiveWorkloads(ApplicationContext context) {
        this.context = context;
    }

    @Bean
    static R2dbcTransactionManager reactive() {
        return new R2dbcTransactionManager(ConnectionFactories.get("r2dbc:h2:mem:///growth"));
    }

    List<Workload> all() {
        Store store = context.getBean(Store.class);
        return List.of(
                new Workload("Reactive calls", 1000, calls(store::save), calls(store::saveTwin), false),
                new Workload(
                        "A polled Mono",
                        10_000,
                        polls(store.rate()),
                        polls(store.rateTwin().onErrorReturn("")),
                        true));
    }

    private Work calls(Function<Integer, Mono<?>> save) {
        TransactionalOperator operator = TransactionalOperator.create(context.getBean(R2dbcTransactionManager.class));
        TransactionalEventPublisher events = new TransactionalEventPublisher(context);
        return (size, probe) -> Flux.range(0, size)
                .concatMap(row -> save.apply(row).then(events.publishEvent(new CallWorkloads.Imported(row))))
                .doFirst(probe::start)
                .doOnComplete(probe::stop)
                .as(operator::transactional)
                .blockLast();
    }

    private static Work polls(Mono<?> poll) {
        return (size, probe) -> poll.repeat()
                .doFirst(probe::start)
                .skip(size)
                .doOnNext(last -> probe.stop())
                .blockFirst();
    }
}
