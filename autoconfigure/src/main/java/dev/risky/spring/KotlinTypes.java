package dev.risky.spring;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Inspects Kotlin types. This class uses only class names and Spring's Kotlin support, so it loads without Kotlin. */
@Internal
public final class KotlinTypes {
    private static final String UNIT = "kotlin.Unit";

    private KotlinTypes() {}

    /** Returns whether the type is {@code Void} or Kotlin's {@code Unit}. */
    public static boolean isVoid(Class<?> type) {
        return type == Void.class || type.getName().equals(UNIT);
    }

    /** Returns null for {@code Unit}, and any other value as it is. */
    public static @Nullable Object orNull(@Nullable Object value) {
        return value != null && isVoid(value.getClass()) ? null : value;
    }

    /** Returns the instance of a Kotlin {@code object}, such as {@code Unit}, or null for any other class. */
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

    /**
     * Returns a method's name without the suffix, such as {@code -65zyXm4}, that Kotlin adds if the method uses a value
     * class.
     */
    public static String declaredName(String method) {
        int suffix = method.indexOf('-');
        return suffix < 0 ? method : method.substring(0, suffix);
    }

    public static boolean givesValueClass(Method getter) {
        return getter.getName().indexOf('-') >= 0;
    }

    /**
     * Calls the getter of a property. For a value class, the JVM getter returns only the underlying value, such as a
     * negative int for a large {@code UInt}, so such a property is read through Kotlin reflection.
     */
    public static @Nullable Object call(Method getter, String property, Object target) {
        Field field = givesValueClass(getter) && KotlinDetector.isKotlinReflectPresent()
                ? ReflectionUtils.findField(getter.getDeclaringClass(), property)
                : null;
        Object kotlinProperty =
                field == null ? null : invoke("kotlin.reflect.jvm.ReflectJvmMapping", "getKotlinProperty", null, field);
        if (kotlinProperty == null) {
            return ReflectionUtils.invokeMethod(getter, target);
        }
        invoke("kotlin.reflect.jvm.KCallablesJvm", "setAccessible", null, kotlinProperty, true);
        return invoke("kotlin.reflect.KProperty1", "get", kotlinProperty, target);
    }

    /** Returns whether Kotlin declares a parameter as nullable. The function must not be a suspending one. */
    public static boolean isNullable(Method method, int index) {
        Object function = KotlinDetector.isKotlinReflectPresent()
                ? ReflectionUtils.invokeMethod(
                        ClassUtils.getMethod(
                                resolve("kotlin.reflect.jvm.ReflectJvmMapping"), "getKotlinFunction", Method.class),
                        null,
                        method)
                : null;
        if (function == null
                || !(invoke("kotlin.reflect.KCallable", "getParameters", function) instanceof List<?> parameters)) {
            return false;
        }
        // Kotlin counts the instance as the first parameter.
        Object parameter = parameters.get(parameters.size() - method.getParameterCount() + index);
        return Boolean.TRUE.equals(invoke(
                "kotlin.reflect.KType", "isMarkedNullable", invoke("kotlin.reflect.KParameter", "getType", parameter)));
    }

    private static Class<?> resolve(String type) {
        return ClassUtils.resolveClassName(type, KotlinDetector.class.getClassLoader());
    }

    private static @Nullable Object invoke(String type, String method, @Nullable Object target, Object... arguments) {
        return ReflectionUtils.invokeMethod(
                ClassUtils.getMethod(resolve(type), method, (Class<?>[]) null), target, arguments);
    }
}
