package dev.risky.test;

import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.ArgumentsProvider;
import org.springframework.core.ResolvableType;

/** Gives JUnit the arguments of a test with {@link ErrorSource}. */
final class ErrorArgumentsProvider implements ArgumentsProvider {

    @Override
    public Stream<? extends Arguments> provideArguments(ExtensionContext context) {
        Method test = context.getRequiredTestMethod();
        if (test.getParameterCount() == 0) {
            throw new IllegalArgumentException("@ErrorSource needs a parameter of an error type, as in void "
                    + test.getName() + "(OrderError error).");
        }
        Class<?> testClass = context.getRequiredTestClass();
        return new ErrorSamples(testClass)
                .of(ResolvableType.forMethodParameter(test, 0, testClass)).stream()
                        .map(error -> Arguments.of(error));
    }
}
