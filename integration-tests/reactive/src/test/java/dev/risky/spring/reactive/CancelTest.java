package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.reactive.TransactionSynchronization;
import org.springframework.transaction.reactive.TransactionSynchronizationManager;
import reactor.core.CoreSubscriber;
import reactor.core.Disposable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.publisher.Sinks;
import reactor.util.context.Context;

class CancelTest {

    private static final List<Object> SEEN = new CopyOnWriteArrayList<>();

    static class Receipt implements Tap<Integer> {
        @Override
        public void accept(Integer order, Call call) {
            SEEN.add(order);
        }
    }

    static class Orders {
        @Risky
        @Transactional
        @HappyPath(Receipt.class)
        public Mono<Result<Integer, Failure>> place(Mono<Void> beforeCommit) {
            TransactionSynchronization slowCommit = new TransactionSynchronization() {
                @Override
                public Mono<Void> beforeCommit(boolean readOnly) {
                    return beforeCommit;
                }
            };
            return TransactionSynchronizationManager.forCurrentTransaction()
                    .doOnNext(manager -> manager.registerSynchronization(slowCommit))
                    .thenReturn(Result.ok(1));
        }

        @Risky
        public Mono<Result<Integer, Failure>> run(Mono<Result<Integer, Failure>> work) {
            return work;
        }
    }

    private static App app;

    @BeforeAll
    static void start() {
        app = App.start(Orders.class, Receipt.class, App.Metered.class, "test.with=database,r2dbc");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @BeforeEach
    void clear() {
        SEEN.clear();
    }

    @Test
    void workThatCommitsAfterACancelHasItsHappyTapAndCountsAsOk() {
        Sinks.Empty<Void> commit = Sinks.empty();
        Disposable caller = app.bean(Orders.class).place(commit.asMono()).subscribe();
        await().until(() -> commit.currentSubscriberCount() == 1);

        caller.dispose();
        commit.emitEmpty(Sinks.EmitFailureHandler.FAIL_FAST);

        await().untilAsserted(() -> assertThat(SEEN).containsExactly(1));
        assertThat(app.count("risky.calls", "method", "place", "outcome", "ok")).isEqualTo(1);
        assertThat(app.count("risky.calls", "method", "place")).isEqualTo(1);
    }

    @Test
    void aFailureAfterACancelGoesToReactorsHook() {
        List<CoreSubscriber<?>> subscribers = new ArrayList<>();
        Mono<Result<Integer, Failure>> ignoresCancel = new Mono<>() {
            @Override
            public void subscribe(CoreSubscriber<? super Result<Integer, Failure>> subscriber) {
                subscribers.add(subscriber);
                subscriber.onSubscribe(Operators.emptySubscription());
            }
        };
        Consumer<Throwable> hook = SEEN::add;
        app.bean(Orders.class)
                .run(ignoresCancel)
                .contextWrite(Context.of("reactor.onErrorDropped.local", hook))
                .subscribe()
                .dispose();
        IllegalStateException late = new IllegalStateException();

        subscribers.get(0).onError(late);

        assertThat(SEEN).containsExactly(late);
    }

    @Test
    void aValueThatRacesWithACancelDoesNotCompleteTheCallEmpty() {
        List<CoreSubscriber<? super Result<Integer, Failure>>> subscribers = new ArrayList<>();
        Mono<Result<Integer, Failure>> ignoresCancel = new Mono<>() {
            @Override
            public void subscribe(CoreSubscriber<? super Result<Integer, Failure>> subscriber) {
                subscribers.add(subscriber);
                subscriber.onSubscribe(Operators.emptySubscription());
            }
        };

        app.bean(Orders.class)
                .run(ignoresCancel)
                .doOnEach(SEEN::add)
                .subscribe()
                .dispose();
        subscribers.get(0).onNext(Result.err(Failure.conflict("Taken")));
        subscribers.get(0).onComplete();

        assertThat(SEEN).isEmpty();
    }
}
