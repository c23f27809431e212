package dev.risky.spring.plan;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Detects Mockito mocks and spies, which return null from the call that stubs or verifies them. */
final class MockitoSpies {

    private static final String UTILITY = "org.mockito.Mockito";

    private MockitoSpies() {}

    static boolean isMock(@Nullable Object target) {
        ClassLoader loader = target == null ? null : target.getClass().getClassLoader();
        if (target == null || !ClassUtils.isPresent(UTILITY, loader)) {
            return false;
        }
        Method detailsOf =
                ClassUtils.getMethod(ClassUtils.resolveClassName(UTILITY, loader), "mockingDetails", Object.class);
        Object details = ReflectionUtils.invokeMethod(detailsOf, null, target);
        return Boolean.TRUE.equals(
                ReflectionUtils.invokeMethod(ClassUtils.getMethod(detailsOf.getReturnType(), "isMock"), details));
    }
}
