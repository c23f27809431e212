package dev.risky.test;

import dev.risky.spring.plan.RestOfCall;
import dev.risky.spring.plan.TestHook;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Connects each {@code @Risky} method to the current run of an {@link ErrorPathsTest}, and to the error coverage. */
final class InjectingTestHook implements TestHook {

    @Override
    public OfMethod forMethod(Class<?> owner, Method method, ReturnShape shape, ErrorCatalogue catalogue) {
        RiskyMethod risky = new RiskyMethod(owner, method, shape, catalogue);
        ErrorCoverage.OF_THIS_JVM.declare(risky);
        return new OfMethod() {
            @Override
            public @Nullable Object invoke(RestOfCall body) throws Throwable {
                ErrorPathRun run = ErrorPathRun.current();
                return run == null ? body.proceed() : run.invoke(risky, body);
            }

            @Override
            public void onErr(Object error) {
                ErrorPathRun run = ErrorPathRun.current();
                ErrorCoverage.OF_THIS_JVM.record(risky, error, part -> run != null && run.hasInjected(part));
            }
        };
    }
}
