package dev.risky.spring.aop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.aspectj.annotation.AspectJProxyFactory;
import org.springframework.beans.BeanUtils;

/** The aspects work by their pointcuts too, and agree with the auto-configuration's own matcher. */
class PointcutsTest {

    static class Seen implements Tap<Object> {
        final List<String> methods = new ArrayList<>();

        @Override
        public void accept(Object value, Call call) {
            methods.add(call.method().getName());
        }
    }

    static class Other extends Seen {}

    static class OnMethods {
        @Risky
        public Result<String, Failure> converted() {
            throw new IllegalStateException();
        }

        @Risky
        @ErrorPath(Other.class)
        public Result<String, Failure> early() {
            return Result.ok(Result.<String, Failure>err(Failure.conflict("no")).orReturn());
        }

        @HappyPath(Other.class)
        public Result<String, Failure> tapped() {
            return Result.ok("done");
        }

        @HappyPath(Other.class)
        @HappyPath(Other.class)
        public Result<String, Failure> repeated() {
            return Result.ok("done");
        }

        public Result<String, Failure> plain() {
            throw new IllegalStateException();
        }
    }

    @Risky
    static class OnClass {
        public Result<String, Failure> converted() {
            throw new IllegalStateException();
        }

        public Optional<Result<String, Failure>> wrapped() {
            throw new IllegalStateException();
        }

        public String plain() {
            throw new IllegalStateException();
        }
    }

    /** What each method gives or throws, and then which of them were tapped and how many were counted. */
    private static List<Object> outcomes(App app, Object proxy, Class<?> type) {
        List<String> tapped = app.bean(Other.class).methods;
        tapped.clear();
        double before = app.count("risky.calls");
        List<Object> outcomes = Stream.of(type.getMethods())
                .filter(method -> method.getDeclaringClass() == type)
                .sorted(Comparator.comparing(Method::getName))
                .map(method -> Result.attempt(() -> method.invoke(proxy)).unwrapOr("threw"))
                .collect(Collectors.toCollection(ArrayList::new));
        Collections.addAll(outcomes, List.copyOf(tapped), app.count("risky.calls") - before);
        return outcomes;
    }

    @ParameterizedTest
    @ValueSource(classes = {OnMethods.class, OnClass.class})
    void aPlainProxyFactoryGivesWhatTheBeanGives(Class<?> type) {
        try (App app = App.start(type, Other.class, App.Metered.class)) {
            AspectJProxyFactory factory = new AspectJProxyFactory(BeanUtils.instantiateClass(type));
            factory.addAspect(app.context.getBean("riskyTapAspect"));
            factory.addAspect(app.context.getBean("riskyAspect"));

            assertThat(outcomes(app, factory.getProxy(), type))
                    .contains(Result.err(Failure.unexpected(new IllegalStateException())), "threw", 2.0)
                    .isEqualTo(outcomes(app, app.bean(type), type));
        }
    }
}
