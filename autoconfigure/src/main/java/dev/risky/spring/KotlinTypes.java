package dev.risky.spring;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ReflectionUtils;

/** What Risky knows of Kotlin. It goes by names and by Spring's own support, so it needs none of Kotlin's classes. */
@Internal
public final class KotlinTypes {
    private static final String UNIT = "kotlin.Unit";

    private KotlinTypes() {}

    /** Whether it is {@code Void}, or the {@code Unit} that stands for that. */
    public static boolean isVoid(Class<?> type) {
        return type == Void.class || type.getName().equals(UNIT);
    }

    /** Null in place of {@code Unit}. */
    public static @Nullable Object orNull(@Nullable Object value) {
        return value != null && isVoid(value.getClass()) ? null : value;
    }

    /** The one instance of an {@code object}, such as {@code Unit}; null for any other class. */
    public static @Nullable Object instanceOf(Class<?> type) {
        Field instance = KotlinDetector.isKotlinType(type) ? ReflectionUtils.findField(type, "INSTANCE", type) : null;
        return instance != null && Modifier.isStatic(instance.getModifiers()) && instance.trySetAccessible()
                ? ReflectionUtils.getField(instance, null)
                : null;
    }

    static boolean isDataClass(Class<?> type) {
        return KotlinDetector.isKotlinType(type)
                && !Throwable.class.isAssignableFrom(type)
                && ReflectionUtils.findMethod(type, "component1") != null;
    }
}
