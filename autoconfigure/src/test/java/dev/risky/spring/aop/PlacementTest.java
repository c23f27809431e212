package dev.risky.spring.aop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.support.AopUtils;

/** Wherever the annotation stands, and whatever the proxy, a call is converted, counted and tapped exactly once. */
class PlacementTest {

    static Result<String, Failure> fail() {
        throw new IllegalStateException();
    }

    @Risky
    @ErrorPath(Seen.class)
    @Retention(RetentionPolicy.RUNTIME)
    @interface UseCase {}

    @UseCase
    @Retention(RetentionPolicy.RUNTIME)
    @interface Command {}

    static class Seen implements Tap<Failure> {
        final List<Call> calls = new ArrayList<>();

        @Override
        public void accept(Failure failure, Call call) {
            calls.add(call);
        }
    }

    public interface Job<A, E> {
        Result<String, E> run(A argument);
    }

    public interface RiskyJob<A, E> extends Job<A, E> {
        @Override
        @Risky
        @ErrorPath(Seen.class)
        Result<String, E> run(A argument);
    }

    @Risky
    public interface WholeJob extends Job<String, Failure> {}

    static class OnMethod implements Job<String, Failure> {
        @Override
        @Risky
        @ErrorPath(Seen.class)
        public Result<String, Failure> run(String argument) {
            return fail();
        }
    }

    static class Plain implements Job<String, Failure> {
        @Override
        @ErrorPath(Seen.class)
        public Result<String, Failure> run(String argument) {
            return fail();
        }
    }

    @Risky
    static class OnClass implements Job<String, Failure> {
        @Override
        @ErrorPath(Seen.class)
        public Result<String, Failure> run(String argument) {
            return helper();
        }

        private Result<String, Failure> helper() {
            return fail();
        }

        public String notCovered() {
            return fail().unwrap();
        }
    }

    static class OnInterfaceMethod implements RiskyJob<String, Failure> {
        @Override
        public Result<String, Failure> run(String argument) {
            return fail();
        }
    }

    @Risky
    static class Everywhere implements RiskyJob<String, Failure> {
        @Override
        @Risky
        @Command
        public Result<String, Failure> run(String argument) {
            return fail();
        }
    }

    static class ByMeta implements Job<String, Failure> {
        @Override
        @Command
        public Result<String, Failure> run(String argument) {
            return fail();
        }
    }

    abstract static class GenericBase<A, E> implements Job<A, E> {
        @Override
        @Risky
        @ErrorPath(Seen.class)
        public Result<String, E> run(A argument) {
            throw new IllegalStateException();
        }
    }

    static class Inherited extends GenericBase<String, Failure> {}

    static class Overridden extends GenericBase<String, Failure> {
        @Override
        public Result<String, Failure> run(String argument) {
            return super.run(argument);
        }
    }

    @Risky
    static class OnSubclass extends Plain {}

    static class OnInterface extends Plain implements WholeJob {}

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    @SuppressWarnings("unchecked")
    void eachPlacementOfTheAnnotationsAdvisesACallOnce(boolean cglib) {
        List<Class<?>> jobs = List.of(
                OnMethod.class,
                OnClass.class,
                OnInterfaceMethod.class,
                Everywhere.class,
                ByMeta.class,
                Inherited.class,
                Overridden.class,
                OnSubclass.class,
                OnInterface.class);
        try (App app = App.start(Stream.concat(
                        jobs.stream(),
                        Stream.of(Seen.class, App.Metered.class, "spring.aop.proxy-target-class=" + cglib))
                .toArray())) {
            assertThat(app.context.getBeansOfType(Job.class).values())
                    .hasSameSizeAs(jobs)
                    .allSatisfy(bean -> {
                        assertThat(AopUtils.isCglibProxy(bean)).isEqualTo(cglib);
                        assertThat(((Job<String, Failure>) bean)
                                        .run("x")
                                        .unwrapErr()
                                        .code())
                                .isEqualTo("unexpected");
                    });
            assertThat(jobs)
                    .allSatisfy(
                            job -> assertThat(app.count("risky.calls", "class", job.getSimpleName(), "method", "run"))
                                    .isEqualTo(1));
            assertThat(app.bean(Seen.class).calls)
                    .hasSameSizeAs(jobs)
                    .allMatch(call -> call.arguments().equals(List.of("x")));
        }
    }

    @Test
    void aClassCoversOnlyItsResultMethods() {
        try (App app = App.start(OnClass.class, Seen.class)) {
            assertThatIllegalStateException().isThrownBy(app.bean(OnClass.class)::notCovered);
        }
    }

    static class CallsDuringStartUp {
        final Result<String, Failure> result;

        CallsDuringStartUp(OnMethod job) {
            result = job.run("x");
        }
    }

    @Test
    void aCallDuringStartUpIsConvertedAndCounted() {
        try (App app = App.start(CallsDuringStartUp.class, OnMethod.class, Seen.class, App.Metered.class)) {
            assertThat(app.bean(CallsDuringStartUp.class).result.isErr()).isTrue();
            assertThat(app.count("risky.calls")).isEqualTo(1);
        }
    }
}
