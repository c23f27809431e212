package dev.risky.test;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.risky.Result;
import dev.risky.spring.Names;
import dev.risky.spring.returns.ReturnShape;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.mockito.invocation.InvocationOnMock;
import org.mockito.stubbing.Answer;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.util.ClassUtils;

/** Adapts Mockito to methods that return a Result. */
public final class RiskyMockito {

    /**
     * Makes a call of an unstubbed method that returns a Result fail with the method's name, where Mockito would give
     * null. Other methods get Mockito's defaults.
     *
     * <pre>{@code
     * Payments payments = mock(Payments.class, RiskyMockito.FAIL_ON_UNSTUBBED_RESULT);
     * }</pre>
     */
    public static final Answer<@Nullable Object> FAIL_ON_UNSTUBBED_RESULT = RiskyMockito::answer;

    private static final ClassValue<Boolean> USES_MOCKITO = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            Resource classFile = new ClassPathResource(ClassUtils.getClassFileName(type), type);
            return Result.attempt(() -> classFile.getContentAsString(ISO_8859_1))
                    .isOkAnd(constants -> constants.contains("org/mockito/"));
        }
    };

    private RiskyMockito() {}

    private static @Nullable Object answer(InvocationOnMock call) throws Throwable {
        Class<?> mocked =
                Mockito.mockingDetails(call.getMock()).getMockCreationSettings().getTypeToMock();
        ReturnShape shape = ReturnShape.of(call.getMethod(), mocked);
        if (shape == null || !shape.namesResult()) {
            return Mockito.RETURNS_DEFAULTS.answer(call);
        }
        AssertionError unstubbed = new AssertionError(
                Names.of(mocked, call.getMethod())
                        + " returns a Result, but is not stubbed for these arguments. Stub it with Result.ok(...) or Result.err(...).");
        // The call inside when(...) is unstubbed too, and must not throw. So a test's own call gets the failure as an
        // Err.
        if (USES_MOCKITO.get(callerOf(call.getMock()))) {
            return shape.wrap(Result.err(unstubbed));
        }
        throw unstubbed;
    }

    private static Class<?> callerOf(Object mock) {
        return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                        .filter(type -> type != RiskyMockito.class
                                && !type.isInstance(mock)
                                && !type.getName().startsWith("org.mockito."))
                        .findFirst()
                        .orElseThrow());
    }
}
