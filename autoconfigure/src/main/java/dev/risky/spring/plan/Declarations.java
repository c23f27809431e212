package dev.risky.spring.plan;

import dev.risky.annotation.CommitOnErr;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.Internal;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/** Reads annotations and signatures. It needs no beans, so it can be asked while proxies are being made. */
@Internal
public final class Declarations {

    private Declarations() {}

    /** False for most classes, and quickly. */
    public static boolean mayBeAnnotated(Class<?> beanClass) {
        return Mentions.in(beanClass);
    }

    /** Whether {@link Risky} covers the method that a call ends in. */
    public static boolean isRisky(Method invoked, Class<?> beanClass) {
        return find(Risky.class, specific(invoked, beanClass), beanClass).isPresent();
    }

    public static boolean isTapped(Method invoked, Class<?> beanClass) {
        return isTapped(annotations(specific(invoked, beanClass)));
    }

    private static boolean isTapped(MergedAnnotations annotations) {
        return annotations.isPresent(HappyPath.class) || annotations.isPresent(ErrorPath.class);
    }

    /** The methods of a bean class that pass a test, each as {@link #specific} gives it. */
    public static List<Method> methods(Class<?> beanClass, Predicate<Method> wanted) {
        Stream<Method> methods;
        try {
            methods = Proxy.isProxyClass(beanClass)
                    ? Arrays.stream(beanClass.getInterfaces()).flatMap(type -> Arrays.stream(type.getMethods()))
                    : Arrays.stream(
                            ReflectionUtils.getUniqueDeclaredMethods(beanClass, ReflectionUtils.USER_DECLARED_METHODS));
        } catch (IllegalStateException | LinkageError refersToAbsentClasses) {
            // Such a class cannot be proxied either.
            return List.of();
        }
        return methods.map(method -> specific(method, beanClass))
                .distinct()
                .filter(wanted)
                .sorted(Comparator.comparing(Method::getName).thenComparing(Method::toString))
                .toList();
    }

    /** The methods whose return type spells out a Result. */
    public static List<Method> namingResults(Class<?> beanClass) {
        return hasMethodThatMayNameResult(beanClass)
                ? methods(beanClass, method -> resultType(method, beanClass) != null)
                : List.of();
    }

    /** By erased types, which is quick enough for every bean. */
    private static boolean hasMethodThatMayNameResult(Class<?> beanClass) {
        boolean[] found = {false};
        try {
            ReflectionUtils.doWithMethods(
                    beanClass,
                    method -> found[0] |= ReturnShape.mayName(method),
                    ReflectionUtils.USER_DECLARED_METHODS);
        } catch (IllegalStateException | LinkageError refersToAbsentClasses) {
            return false;
        }
        return found[0];
    }

    /** The class by which a method is named and its generics are read. A JDK proxy has no use as that. */
    public static Class<?> owner(Method method, Class<?> beanClass) {
        return Proxy.isProxyClass(beanClass) ? method.getDeclaringClass() : beanClass;
    }

    /** The method that a call ends in. A JDK proxy as a target, such as a repository, has only its interfaces. */
    public static Method specific(Method invoked, Class<?> beanClass) {
        return Proxy.isProxyClass(beanClass) ? invoked : BridgeMethodResolver.getMostSpecificMethod(invoked, beanClass);
    }

    /** Whether a method, or else its class, has an annotation that may be absent from the class path. */
    public static boolean isCovered(Method method, Class<?> beanClass, String annotation) {
        return annotations(method).isPresent(annotation)
                || MergedAnnotations.from(beanClass, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                        .isPresent(annotation);
    }

    /** The methods that start-up must check: in a class that uses Risky, those that are annotated or name a Result. */
    static List<Method> candidates(Class<?> beanClass) {
        return mayBeAnnotated(beanClass) || Boundaries.isBoundary(beanClass)
                ? methods(beanClass, method -> resultType(method, beanClass) != null || isAnnotated(method))
                : List.of();
    }

    /** The {@code Result} of a method whose {@link ReturnShape} names one. */
    static @Nullable ResolvableType resultType(Method method, Class<?> beanClass) {
        ReturnShape shape = ReturnShape.of(method, beanClass);
        return shape != null && shape.namesResult() ? shape.resultType() : null;
    }

    static boolean returnsBareResult(Method method, Class<?> beanClass) {
        ReturnShape shape = ReturnShape.of(method, beanClass);
        return shape != null && shape.isBare();
    }

    /** Whether the method itself asks for something of ours, whatever its class says. */
    static boolean isAnnotated(Method method) {
        MergedAnnotations annotations = annotations(method);
        return annotations.isPresent(Risky.class) || annotations.isPresent(CommitOnErr.class) || isTapped(annotations);
    }

    /** The annotation on the method; or else on its class, which covers the methods that it can serve. */
    static <A extends Annotation> Optional<A> find(Class<A> type, Method method, Class<?> beanClass) {
        A own = AnnotatedElementUtils.findMergedAnnotation(method, type);
        if (own != null || !isReachable(method)) {
            return Optional.ofNullable(own);
        }
        ReturnShape shape = ReturnShape.of(method, beanClass);
        return shape != null && (shape.namesResult() || type == CommitOnErr.class)
                ? Optional.ofNullable(AnnotatedElementUtils.findMergedAnnotation(beanClass, type))
                : Optional.empty();
    }

    public static boolean isReachable(Method method) {
        return !Modifier.isPrivate(method.getModifiers()) && !Modifier.isStatic(method.getModifiers());
    }

    public static MergedAnnotations annotations(Method method) {
        return MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY);
    }
}
