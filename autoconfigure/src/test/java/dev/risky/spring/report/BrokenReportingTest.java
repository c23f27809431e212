package dev.risky.spring.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import ch.qos.logback.classic.Level;
import dev.risky.Call;
import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.From;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Logged;
import dev.risky.spring.Reply;
import dev.risky.spring.report.Breakage.BrokenException;
import dev.risky.spring.report.Breakage.Down;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.Span;
import io.micrometer.tracing.Tracer;
import io.micrometer.tracing.handler.TracingObservationHandler.TracingContext;
import java.util.AbstractList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.support.AopUtils;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.ServerHttpObservationFilter;

/** Logging, tracing or counting an error never changes the outcome of a call. */
class BrokenReportingTest {

    @From
    @Problem(status = 409)
    record Refused(Down error) {
        @Override
        public Down error() {
            Breakage.ACCESSOR.throwIfBroken();
            return error;
        }
    }

    record Event(Object error) {}

    static class FailingTap implements Tap<Down> {
        @Override
        public void accept(Down error, Call call) {
            throw new BrokenException();
        }
    }

    static class Service {
        @Risky
        @ErrorPath(FailingTap.class)
        public Result<String, Down> down(Supplier<Result<String, Down>> body) {
            return body.get();
        }

        @Risky
        public Result<String, Failure> failure(Supplier<String> body) {
            return Result.ok(body.get());
        }

        @Risky
        public Result<String, List<Down>> several(List<Down> errors) {
            return Result.err(errors);
        }

        @EventListener
        public Result<Void, Object> on(Event event) {
            return Result.err(event.error());
        }
    }

    @RestController
    static class Routes {
        @GetMapping("/returned")
        Result<String, Down> returned() {
            return Result.err(down());
        }

        @Risky
        @GetMapping("/converted")
        public Result<String, Down> converted() {
            throw new BrokenException();
        }

        @GetMapping("/wrapped")
        Result<String, Refused> wrapped() {
            return Result.err(new Refused(down()));
        }
    }

    static class Tracing implements ObservationHandler<Observation.Context> {
        @Bean
        static Tracer tracer() {
            return breakable(Tracer.class, Tracer.NOOP);
        }

        @Bean
        ServerHttpObservationFilter observations() {
            ObservationRegistry registry = ObservationRegistry.create();
            registry.observationConfig().observationHandler(this);
            return new ServerHttpObservationFilter(registry);
        }

        @Override
        public boolean supportsContext(Observation.Context context) {
            return true;
        }

        @Override
        public void onStart(Observation.Context context) {
            TracingContext tracing = new TracingContext();
            tracing.setSpan(breakable(Span.class, Span.NOOP));
            context.put(TracingContext.class, tracing);
        }

        @Override
        public void onError(Observation.Context context) {
            Breakage.TRACER.throwIfBroken();
        }

        private static <T> T breakable(Class<T> type, T target) {
            return ProxyFactory.getProxy(type, (MethodInterceptor) call -> {
                Breakage.TRACER.throwIfBroken();
                return AopUtils.invokeJoinpointUsingReflection(target, call.getMethod(), call.getArguments());
            });
        }
    }

    private static App app;

    @RegisterExtension
    final Logged faults = new Logged("dev.risky.faults", Level.ERROR);

    @BeforeAll
    static void start() {
        app = App.serve(
                Service.class,
                Routes.class,
                FailingTap.class,
                Tracing.class,
                Breakage.BrokenRegistry.class,
                "risky.metrics.timer=true");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static Down down() {
        return new Down(new BrokenException());
    }

    static Stream<Arguments> breakages() {
        return Stream.of(Breakage.values()).flatMap(part -> Stream.of(arguments(part, false), arguments(part, true)));
    }

    @ParameterizedTest
    @MethodSource("breakages")
    void aRiskyMethodGivesItsResult(Breakage broken, boolean asError) {
        Service service = app.bean(Service.class);
        BrokenException thrown = new BrokenException();
        Result<String, Down> err = Result.err(new Down(thrown));
        Supplier<String> throwing = () -> {
            throw thrown;
        };

        List<Result<?, ?>> results = broken.during(
                asError,
                () -> List.of(
                        service.down(() -> Result.ok("done")),
                        service.down(() -> err),
                        service.down(() -> Result.ok(throwing.get())),
                        service.down(() -> Result.ok(err.unwrap())),
                        service.failure(throwing),
                        service.failure(Result.<String, Down>err(down())::unwrap)));

        Result<?, ?> unexpected = Result.err(Failure.unexpected(thrown));
        assertThat(results).containsExactly(Result.ok("done"), err, err, err, unexpected, unexpected);
        assertThat(Breakage.wasReached()).isEqualTo(broken != Breakage.TO_STRING);
    }

    @ParameterizedTest
    @MethodSource("breakages")
    void aListenersFrameworkGetsItsErr(Breakage broken, boolean asError) {
        for (Object error : List.of(down(), new Refused(down()), List.of(down(), down()))) {
            ErrException thrown = broken.during(asError, () -> publish(error));

            assertThat(thrown.error()).isSameAs(error);
            assertThat(thrown).hasMessageMatching("Service.on\\(Event\\) gave (503 down|409 refused)");
            assertThat(Breakage.wasReached()).isEqualTo(broken != Breakage.TO_STRING && broken != Breakage.CLOCK);
        }
    }

    private static ErrException publish(Object error) {
        return catchThrowableOfType(ErrException.class, () -> app.context.publishEvent(new Event(error)));
    }

    @ParameterizedTest
    @MethodSource("breakages")
    void aClientGetsItsProblem(Breakage broken, boolean asError) {
        List<Reply> replies =
                broken.during(asError, () -> List.of(app.get("/returned"), app.get("/converted"), app.get("/wrapped")));

        replies.get(0).isProblem(503, "down");
        replies.get(1).isProblem(503, "down");
        replies.get(2).isProblem(409, "refused");
        assertThat(Breakage.wasReached()).isEqualTo(broken != Breakage.TO_STRING);
    }

    @ParameterizedTest
    @EnumSource(mode = EnumSource.Mode.EXCLUDE, names = "APPENDER")
    void theFaultIsStillLoggedUnderTheClientsId(Breakage broken) {
        Object errorId = broken.during(false, () -> app.get("/returned")).at("errorId");

        assertThat(faults.messages()).singleElement().asString().contains("503 down, errorId " + errorId);
    }

    @Test
    void aListOfErrorsThatCannotBeReadIsPassedOnAsItIs() {
        List<Down> unreadable = new AbstractList<>() {
            @Override
            public Down get(int index) {
                throw new IllegalStateException("The session is closed");
            }

            @Override
            public int size() {
                return 1;
            }
        };

        assertThat(app.bean(Service.class).several(unreadable).unwrapErr()).isSameAs(unreadable);
        assertThat(publish(unreadable).error()).isSameAs(unreadable);
    }

    @Test
    void anUnwrappedVariantIsLoggedWithItsCauseAndItsExceptionIsNotChanged() {
        ErrException thrown = catchThrowableOfType(ErrException.class, Result.err(down())::unwrap);

        Failure failure = app.bean(Service.class)
                .failure(() -> {
                    throw thrown;
                })
                .unwrapErr();

        assertThat(failure.cause()).containsSame(thrown);
        assertThat(thrown).hasNoCause().hasNoSuppressedExceptions();
        assertThat(faults.entries()).singleElement().satisfies(entry -> {
            assertThat(entry.getThrowableProxy().getMessage()).isEqualTo(thrown.getMessage());
            assertThat(entry.getThrowableProxy().getCause().getMessage()).isEqualTo("broken");
        });
    }
}
