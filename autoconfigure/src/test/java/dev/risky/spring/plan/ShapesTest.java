package dev.risky.spring.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.concurrent.AsyncResult;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.core.OverridingClassLoader;
import org.springframework.http.ResponseEntity;
import org.springframework.transaction.annotation.Transactional;

/** The corners of the return shapes that the oracle does not draw. */
class ShapesTest {

    private static final Result<String, Failure> NO = Result.err(Failure.conflict("no"));
    private static App app;
    private static Shapes shapes;

    @Risky
    @EnableCaching
    static class Shapes {
        public Optional<Result<String, Failure>> empty() {
            return Optional.empty();
        }

        @Cacheable(cacheNames = "things", key = "'entity'")
        public ResponseEntity<Result<String, Failure>> entity(ResponseEntity<Result<String, Failure>> entity) {
            return entity;
        }

        public AsyncResult<String, Failure> async(AsyncResult<String, Failure> work) {
            return work;
        }

        @Transactional
        public <T> T open(Supplier<T> work) {
            return work.get();
        }

        @Cacheable(cacheNames = "things", key = "'open'")
        public <T> T cached(Supplier<T> work) {
            return work.get();
        }
    }

    @BeforeAll
    static void start() {
        app = App.start(Ledger.Managed.class, Shapes.class, App.Metered.class);
        shapes = app.bean(Shapes.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    static class Absent {}

    static class RefersToAbsent {
        public Optional<Absent> find() {
            return Optional.empty();
        }
    }

    @Test
    void aTypeArgumentThatIsAbsentIsNoFailure() throws ReflectiveOperationException {
        Class<?> type = new OverridingClassLoader(getClass().getClassLoader()) {
            @Override
            public Class<?> loadClass(String name) throws ClassNotFoundException {
                if (name.equals(Absent.class.getName())) {
                    throw new ClassNotFoundException(name);
                }
                return super.loadClass(name);
            }
        }.loadClass(RefersToAbsent.class.getName());
        assertThat(ReturnShape.of(type.getMethod("find"), type).namesResult()).isFalse();
    }

    @Test
    void anEmptyWrapperIsASuccess() {
        assertThat(shapes.empty()).isEmpty();
        assertThat(app.count("risky.calls", "method", "empty", "outcome", "ok")).isEqualTo(1);
    }

    @Test
    void anEntityOfAnErrComesBackWithItsHeaders() {
        ResponseEntity<Result<String, Failure>> entity =
                ResponseEntity.accepted().header("X-Left", "3").body(NO);
        assertThat(shapes.entity(entity)).isSameAs(entity);
    }

    @Test
    void cancellingAnAsyncResultReachesTheWork() {
        CompletableFuture<Result<String, Failure>> work = new CompletableFuture<>();
        shapes.async(AsyncResult.of(work)).cancel(true);
        assertThat(work).isCancelled();
        assertThat(app.count("risky.calls", "method", "async")).isEqualTo(1);
    }

    @Test
    void anErrInAnyWrapperIsFoundWhereOnlyTheValueShowsIt() {
        FutureTask<Object> task = new FutureTask<>(() -> NO);
        task.run();
        Ledger ledger = app.bean(Ledger.class);
        for (Object carried : List.of(Optional.of(NO), ResponseEntity.ok(Optional.of(NO)), AsyncResult.of(NO), task)) {
            assertThat(shapes.open(() -> {
                        ledger.write("row");
                        return carried;
                    }))
                    .isSameAs(carried);
            assertThat(ResultWrappers.peek(shapes.cached(() -> carried))).isSameAs(NO);
        }
        CompletableFuture<Object> late = new CompletableFuture<>();
        Future<Object> returned = shapes.cached(() -> late);
        late.complete(NO);
        assertThat(ResultWrappers.peek(returned)).isSameAs(NO);

        assertThat(ledger.stored()).isEmpty();
        assertThat(shapes.cached(() -> "nothing was cached")).isEqualTo("nothing was cached");
    }
}
