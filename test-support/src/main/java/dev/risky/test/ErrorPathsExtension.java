package dev.risky.test;

import dev.risky.spring.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.Extension;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.junit.jupiter.api.extension.TestExecutionExceptionHandler;
import org.junit.jupiter.api.extension.TestTemplateInvocationContext;
import org.junit.jupiter.api.extension.TestTemplateInvocationContextProvider;
import org.junit.platform.commons.support.AnnotationSupport;
import org.opentest4j.TestAbortedException;

/** Gives JUnit the runs of an {@link ErrorPathsTest}. */
final class ErrorPathsExtension implements TestTemplateInvocationContextProvider {

    @Override
    public boolean supportsTestTemplate(ExtensionContext context) {
        return AnnotationSupport.isAnnotated(context.getTestMethod(), ErrorPathsTest.class);
    }

    @Override
    public Stream<TestTemplateInvocationContext> provideTestTemplateInvocationContexts(ExtensionContext context) {
        ErrorPathsTest test = AnnotationSupport.findAnnotation(context.getTestMethod(), ErrorPathsTest.class)
                .orElseThrow();
        List<Injection> later = new ArrayList<>();
        // JUnit runs each element before it takes the next, so the first run has filled the list when it is read.
        return Stream.of(List.of(Injection.NONE), later)
                .flatMap(List::stream)
                .map(injection -> new Invocation(test, injection, later));
    }

    private static List<Injection> injectionsFor(
            List<ErrorPathRun.RecordedCall> calls, ErrorPathsTest test, Class<?> testClass) {
        List<String> uncalled = Stream.of(test.value())
                .filter(type -> calls.stream()
                        .noneMatch(call -> type.isAssignableFrom(call.method().owner())))
                .map(Names::of)
                .toList();
        if (!uncalled.isEmpty()) {
            throw new AssertionError("The test called no @Risky method of " + String.join(" or ", uncalled)
                    + ", so there is no call to fail. Add @Risky to the method, or name only beans that the test calls"
                    + " through their proxies. A mock has no proxy, and calls from @BeforeEach do not count.");
        }
        ErrorSamples samples = new ErrorSamples(testClass);
        List<Injection> injections = new ArrayList<>();
        for (ErrorPathRun.RecordedCall call : calls) {
            RiskyMethod method = call.method();
            for (Object error : samples.of(method.errorType())) {
                injections.add(new Injection(new Injection.Target(method, call.number(), error, false)));
            }
            // These are samples of their own, because the fault log recognises an exception that it has seen.
            for (Object error : test.lostAnswers() ? samples.of(method.errorType()) : List.of()) {
                if (method.catalogue().isFault(error)) {
                    injections.add(new Injection(new Injection.Target(method, call.number(), error, true)));
                }
            }
            if (injections.size() >= test.maxRuns()) {
                throw new AssertionError("The test made " + calls.size() + " calls, which need over " + test.maxRuns()
                        + " runs. Make fewer calls, name fewer beans, or raise @ErrorPathsTest(maxRuns = ...).");
            }
        }
        return injections;
    }

    /** One run. Its callbacks are around the test method alone, so that calls in set-up and tear-down do not count. */
    private static final class Invocation
            implements TestTemplateInvocationContext,
                    BeforeTestExecutionCallback,
                    AfterTestExecutionCallback,
                    ParameterResolver {

        private final ErrorPathsTest test;
        private final Injection injection;
        private final List<Injection> later;
        private final ErrorPathRun run;

        Invocation(ErrorPathsTest test, Injection injection, List<Injection> later) {
            this.test = test;
            this.injection = injection;
            this.later = later;
            this.run = new ErrorPathRun(List.of(test.value()), injection);
        }

        @Override
        public String getDisplayName(int index) {
            return injection.toString();
        }

        @Override
        public List<Extension> getAdditionalExtensions() {
            return List.of(this, (TestExecutionExceptionHandler) (context, failure) -> {
                // Maven's console shows only the number of a run, so the failure has to name it.
                throw injection.isPresent() && !(failure instanceof TestAbortedException)
                        ? new AssertionError("When " + injection + ": " + failure.getMessage(), failure)
                        : failure;
            });
        }

        @Override
        public void beforeTestExecution(ExtensionContext context) {
            run.start();
        }

        @Override
        public void afterTestExecution(ExtensionContext context) {
            run.stop();
            if (context.getExecutionException().orElse(null) instanceof TestAbortedException) {
                return;
            }
            if (!injection.isPresent()) {
                later.addAll(injectionsFor(run.calls(), test, context.getRequiredTestClass()));
            } else if (!run.hasReachedItsCall()) {
                throw new AssertionError("This run never made call #" + injection.callNumber() + " of "
                        + injection.method() + ", which the first run made. Each run must start from the same state:"
                        + " reset rows and caches in @BeforeEach, and wait for work on other threads.");
            }
        }

        @Override
        public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
            return parameter.getParameter().getType() == Injection.class;
        }

        @Override
        public Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
            return injection;
        }
    }
}
