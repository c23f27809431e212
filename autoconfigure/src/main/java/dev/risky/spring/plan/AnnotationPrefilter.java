package dev.risky.spring.plan;

import dev.risky.spring.Internal;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.ReflectionUtils;

/**
 * Cheaply rules out the classes that have no wanted annotation on any type or method of their hierarchy. Every bean is
 * checked, so the filter reads only reflection data that Spring has loaded already.
 */
@Internal
public final class AnnotationPrefilter {

    private final Predicate<Class<?>> isWanted;

    /** Caches the result for classes and for annotation types. */
    private final Map<Class<?>, Boolean> known = new ConcurrentReferenceHashMap<>(1024);

    public AnnotationPrefilter(Predicate<Class<?>> isWanted) {
        this.isWanted = isWanted;
    }

    public boolean matches(Class<?> type) {
        if (isPlatform(type)) {
            return false;
        }
        Boolean matches = known.get(type);
        if (matches == null) {
            matches = type.isAnnotation() ? leadsToWanted(type, new HashSet<>()) : inherits(type) || declares(type);
            known.put(type, matches);
        }
        return matches;
    }

    private boolean inherits(Class<?> type) {
        for (Class<?> implemented : type.getInterfaces()) {
            if (matches(implemented)) {
                return true;
            }
        }
        return type.getSuperclass() != null && matches(type.getSuperclass());
    }

    private boolean declares(Class<?> type) {
        boolean[] found = {hasWanted(type)};
        try {
            ReflectionUtils.doWithLocalMethods(type, method -> found[0] |= hasWanted(method));
        } catch (IllegalStateException | LinkageError refersToAbsentClasses) {
            // A class that refers to absent classes can be neither proxied nor scanned by a framework.
            return false;
        }
        return found[0];
    }

    private boolean hasWanted(AnnotatedElement element) {
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            if (matches(annotation.annotationType())) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether the annotation is wanted, has a wanted meta-annotation, or is the container of such a repeatable annotation. */
    private boolean leadsToWanted(Class<?> annotation, Set<Class<?>> seen) {
        if (isPlatform(annotation) || !seen.add(annotation)) {
            return false;
        }
        if (isWanted.test(annotation)) {
            return true;
        }
        for (Annotation meta : annotation.getDeclaredAnnotations()) {
            if (leadsToWanted(meta.annotationType(), seen)) {
                return true;
            }
        }
        for (Method element : annotation.getDeclaredMethods()) {
            Class<?> repeated = element.getReturnType().getComponentType();
            if (repeated != null && repeated.isAnnotation() && leadsToWanted(repeated, seen)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isPlatform(Class<?> type) {
        return type.getName().startsWith("java.");
    }
}
