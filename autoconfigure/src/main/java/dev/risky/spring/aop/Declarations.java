package dev.risky.spring.aop;

import dev.risky.Result;
import dev.risky.annotation.CommitOnErr;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/** Reads annotations and signatures. It needs no beans, so pointcuts can ask it while proxies are being made. */
final class Declarations {

    private Declarations() {}

    /** The methods of a bean class that are annotated or return a Result, each as {@link #specific} gives it. */
    static List<Method> candidates(Class<?> beanClass) {
        if (beanClass.getName().startsWith("java.")) {
            return List.of();
        }
        Method[] methods;
        try {
            methods = Proxy.isProxyClass(beanClass)
                    ? Arrays.stream(beanClass.getInterfaces())
                            .flatMap(type -> Arrays.stream(type.getMethods()))
                            .toArray(Method[]::new)
                    : ReflectionUtils.getUniqueDeclaredMethods(beanClass, ReflectionUtils.USER_DECLARED_METHODS);
        } catch (IllegalStateException | LinkageError refersToAbsentClasses) {
            // Such a class cannot be proxied either.
            return List.of();
        }
        return Arrays.stream(methods)
                .map(method -> specific(method, beanClass))
                .distinct()
                .filter(method -> returnsResult(method, beanClass) || isAnnotated(method))
                .sorted(Comparator.comparing(Method::toString))
                .toList();
    }

    /** The method that a call ends in. A JDK proxy as a target, such as a repository, has only its interfaces. */
    static Method specific(Method invoked, Class<?> beanClass) {
        return Proxy.isProxyClass(beanClass) ? invoked : AopUtils.getMostSpecificMethod(invoked, beanClass);
    }

    static boolean returnsResult(Method method, Class<?> beanClass) {
        return resultType(method, beanClass) != null;
    }

    /** The {@code Result} that the method returns, now or in a stage. */
    static @Nullable ResolvableType resultType(Method method, Class<?> beanClass) {
        Class<?> erased = method.getReturnType();
        if (!erased.isAssignableFrom(Result.class) && !erased.isAssignableFrom(CompletableFuture.class)) {
            return null;
        }
        ResolvableType returned = ResolvableType.forMethodReturnType(method, beanClass);
        ResolvableType result = isStage(returned) ? returned.getGeneric(0) : returned;
        return result.toClass() == Result.class ? result : null;
    }

    static boolean isStage(ResolvableType returned) {
        return returned.toClass() == CompletionStage.class || returned.toClass() == CompletableFuture.class;
    }

    /** Whether the method itself asks for something of ours, whatever its class says. */
    static boolean isAnnotated(Method method) {
        return annotations(method).isPresent(Risky.class)
                || annotations(method).isPresent(CommitOnErr.class)
                || isTapped(method);
    }

    static boolean isTapped(Method method) {
        MergedAnnotations annotations = annotations(method);
        return annotations.isPresent(HappyPath.class) || annotations.isPresent(ErrorPath.class);
    }

    /** The annotation on the method; or else on its class, which covers the methods that a proxy can reach. */
    static <A extends Annotation> Optional<A> find(Class<A> type, Method method, Class<?> beanClass) {
        A own = AnnotatedElementUtils.findMergedAnnotation(method, type);
        return own != null || !isReachable(method) || !returnsResult(method, beanClass)
                ? Optional.ofNullable(own)
                : Optional.ofNullable(AnnotatedElementUtils.findMergedAnnotation(beanClass, type));
    }

    /** The tap classes that the method's annotations of one type name, in the order written. */
    static List<Class<?>> taps(Class<? extends Annotation> type, Method method) {
        return annotations(method).stream(type)
                .<Class<?>>map(annotation -> annotation.getClass("value"))
                .distinct()
                .toList();
    }

    static boolean isReachable(Method method) {
        return !Modifier.isPrivate(method.getModifiers()) && !Modifier.isStatic(method.getModifiers());
    }

    static MergedAnnotations annotations(Method method) {
        return MergedAnnotations.from(method, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY);
    }
}
