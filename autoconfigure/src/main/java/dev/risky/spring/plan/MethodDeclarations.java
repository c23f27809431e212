package dev.risky.spring.plan;

import dev.risky.Result;
import dev.risky.annotation.CommitOnErr;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.Internal;
import dev.risky.spring.returns.PlainTypes;
import dev.risky.spring.returns.ReturnShape;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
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
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/**
 * Reads the annotations and signatures of bean methods. It needs no beans, so it can be used while proxies are being
 * created.
 */
@Internal
public final class MethodDeclarations {

    private static final AnnotationPrefilter RISKY_ANNOTATIONS =
            new AnnotationPrefilter(annotation -> annotation.getPackageName().equals(Risky.class.getPackageName()));

    private MethodDeclarations() {}

    /** Returns whether the class may use a Risky annotation. The check is quick, and false for most classes. */
    public static boolean mayBeAnnotated(Class<?> beanClass) {
        return RISKY_ANNOTATIONS.matches(beanClass);
    }

    /** Returns whether {@link Risky} applies to the implementation of the invoked method. */
    public static boolean isRisky(Method invoked, Class<?> beanClass) {
        return find(Risky.class, specific(invoked, beanClass), beanClass).isPresent();
    }

    public static boolean isTapped(Method invoked, Class<?> beanClass) {
        return isTapped(annotations(specific(invoked, beanClass)));
    }

    private static boolean isTapped(MergedAnnotations annotations) {
        return annotations.isPresent(HappyPath.class) || annotations.isPresent(ErrorPath.class);
    }

    /** Returns the matching methods of a bean class, each resolved by {@link #specific}. */
    public static List<Method> methods(Class<?> beanClass, Predicate<Method> wanted) {
        Stream<Method> methods;
        try {
            methods = Proxy.isProxyClass(beanClass)
                    ? Arrays.stream(beanClass.getInterfaces()).flatMap(type -> Arrays.stream(type.getMethods()))
                    : Arrays.stream(
                            ReflectionUtils.getUniqueDeclaredMethods(beanClass, ReflectionUtils.USER_DECLARED_METHODS));
        } catch (IllegalStateException | LinkageError refersToAbsentClasses) {
            // A class that refers to absent classes cannot be proxied either.
            return List.of();
        }
        return methods.map(method -> specific(method, beanClass))
                .distinct()
                .filter(wanted)
                .sorted(Comparator.comparing(Method::getName).thenComparing(Method::toString))
                .toList();
    }

    /** Returns the methods whose return type declares a Result. */
    public static List<Method> namingResults(Class<?> beanClass) {
        return hasMethod(beanClass, ReturnShape::mayName)
                ? methods(beanClass, method -> resultType(method, beanClass) != null)
                : List.of();
    }

    /** Returns the methods that declare a Result in any wrapper, including those that advice cannot look into. */
    public static List<Method> returningResults(Class<?> beanClass) {
        Predicate<Method> returnsResult = method ->
                mayHaveTypeArguments(method) && PlainTypes.resultIn(ReturnShape.returnType(method, beanClass)) != null;
        return hasMethod(beanClass, returnsResult) ? methods(beanClass, returnsResult) : List.of();
    }

    private static boolean mayHaveTypeArguments(Method method) {
        return !(method.getGenericReturnType() instanceof Class<?> raw)
                || Result.class.isAssignableFrom(raw)
                || KotlinDetector.isSuspendingFunction(method);
    }

    /** Spares most classes the sorting and the search for overrides that {@link #methods} does. */
    private static boolean hasMethod(Class<?> beanClass, Predicate<Method> wanted) {
        boolean[] found = {false};
        try {
            ReflectionUtils.doWithMethods(
                    beanClass, method -> found[0] |= wanted.test(method), ReflectionUtils.USER_DECLARED_METHODS);
        } catch (IllegalStateException | TypeNotPresentException | LinkageError refersToAbsentClasses) {
            return false;
        }
        return found[0];
    }

    /**
     * Returns the class that names the method in messages and resolves its generics. A JDK proxy class is of no use for
     * either, so the declaring interface takes its place.
     */
    public static Class<?> owner(Method method, Class<?> beanClass) {
        return Proxy.isProxyClass(beanClass) ? method.getDeclaringClass() : beanClass;
    }

    /**
     * Returns the implementation of the invoked method. A target that is a JDK proxy, such as a repository, has only
     * its interfaces' methods.
     */
    public static Method specific(Method invoked, Class<?> beanClass) {
        return Proxy.isProxyClass(beanClass) ? invoked : BridgeMethodResolver.getMostSpecificMethod(invoked, beanClass);
    }

    /** Returns whether the method or its class has the named annotation, which may be absent from the class path. */
    public static boolean isCovered(Method method, Class<?> beanClass, String annotation) {
        return covering(method, beanClass, annotation).isPresent();
    }

    /** Finds the named annotation on the method, or else on its class. */
    public static MergedAnnotation<?> covering(Method method, Class<?> beanClass, String annotation) {
        MergedAnnotation<?> own = annotations(method).get(annotation);
        return own.isPresent() ? own : annotations(beanClass).get(annotation);
    }

    /** Returns the methods that start-up must check in a class that uses Risky. */
    static List<Method> candidates(Class<?> beanClass) {
        return methods(beanClass, method -> resultType(method, beanClass) != null || isAnnotated(method));
    }

    /** Returns the method's Result type, or null unless {@link ReturnShape#namesResult} is true. */
    static @Nullable ResolvableType resultType(Method method, Class<?> beanClass) {
        ReturnShape shape = ReturnShape.of(method, beanClass);
        return shape != null && shape.namesResult() ? shape.resultType() : null;
    }

    static boolean returnsBareResult(Method method, Class<?> beanClass) {
        ReturnShape shape = ReturnShape.of(method, beanClass);
        return shape != null && shape.isBare();
    }

    /** Returns whether the method itself has a Risky annotation. Annotations on its class are ignored. */
    static boolean isAnnotated(Method method) {
        MergedAnnotations annotations = annotations(method);
        return annotations.isPresent(Risky.class) || annotations.isPresent(CommitOnErr.class) || isTapped(annotations);
    }

    /**
     * Finds the annotation on the method, or else on its class. An annotation on the class applies only to the methods
     * that can support it.
     */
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

    public static MergedAnnotations annotations(AnnotatedElement element) {
        return MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY);
    }
}
