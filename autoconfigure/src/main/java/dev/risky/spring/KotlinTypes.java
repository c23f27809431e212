package dev.risky.spring;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;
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
                && Stream.of(type.getDeclaredMethods())
                        .anyMatch(method -> declaredName(method.getName()).equals("component1"));
    }

    /** The name of a method without the suffix, such as {@code -65zyXm4}, that Kotlin adds where it uses a value class. */
    public static String declaredName(String method) {
        int suffix = method.indexOf('-');
        return suffix < 0 ? method : method.substring(0, suffix);
    }

    public static boolean givesValueClass(Method getter) {
        return getter.getName().indexOf('-') >= 0;
    }

    /**
     * Calls the getter of a property. The JVM's getter gives only what a value class wraps, such as a negative int for a large
     * {@code UInt}, so such a property is read through Kotlin's reflection.
     */
    public static @Nullable Object call(Method getter, String property, Object target) {
        Field field = givesValueClass(getter) && KotlinDetector.isKotlinReflectPresent()
                ? ReflectionUtils.findField(getter.getDeclaringClass(), property)
                : null;
        Object kotlins =
                field == null ? null : invoke("kotlin.reflect.jvm.ReflectJvmMapping", "getKotlinProperty", null, field);
        if (kotlins == null) {
            return ReflectionUtils.invokeMethod(getter, target);
        }
        invoke("kotlin.reflect.jvm.KCallablesJvm", "setAccessible", null, kotlins, true);
        return invoke("kotlin.reflect.KProperty1", "get", kotlins, target);
    }

    private static @Nullable Object invoke(String type, String method, @Nullable Object target, Object... arguments) {
        Class<?> owner = ClassUtils.resolveClassName(type, KotlinDetector.class.getClassLoader());
        return ReflectionUtils.invokeMethod(ClassUtils.getMethod(owner, method, (Class<?>[]) null), target, arguments);
    }
}
