package dev.risky.spring.plan;

import dev.risky.annotation.Risky;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.springframework.util.ConcurrentReferenceHashMap;
import org.springframework.util.ReflectionUtils;

/**
 * Cheaply rules out the classes that have no Risky annotation anywhere in their hierarchy. Every bean is checked, so
 * the filter reads only reflection data that Spring has loaded already.
 */
final class RiskyAnnotationFilter {

    private static final String RISKY_PACKAGE = Risky.class.getPackageName();

    /** Caches the result for classes and for annotation types. */
    private static final Map<Class<?>, Boolean> KNOWN = new ConcurrentReferenceHashMap<>(1024);

    private RiskyAnnotationFilter() {}

    static boolean in(Class<?> type) {
        if (isPlatform(type)) {
            return false;
        }
        Boolean known = KNOWN.get(type);
        if (known == null) {
            known = type.isAnnotation()
                    ? leadsToRiskyAnnotation(type, new HashSet<>())
                    : inherits(type) || declares(type);
            KNOWN.put(type, known);
        }
        return known;
    }

    private static boolean inherits(Class<?> type) {
        for (Class<?> implemented : type.getInterfaces()) {
            if (in(implemented)) {
                return true;
            }
        }
        return type.getSuperclass() != null && in(type.getSuperclass());
    }

    private static boolean declares(Class<?> type) {
        boolean[] found = {hasRiskyAnnotation(type)};
        try {
            ReflectionUtils.doWithLocalMethods(type, method -> found[0] |= hasRiskyAnnotation(method));
        } catch (IllegalStateException | LinkageError refersToAbsentClasses) {
            // A class that refers to absent classes cannot be proxied either.
            return false;
        }
        return found[0];
    }

    private static boolean hasRiskyAnnotation(AnnotatedElement element) {
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            if (in(annotation.annotationType())) {
                return true;
            }
        }
        return false;
    }

    /**
     * Returns whether the annotation is Risky's, has a Risky meta-annotation, or is the container of such a repeatable
     * annotation.
     */
    private static boolean leadsToRiskyAnnotation(Class<?> annotation, Set<Class<?>> seen) {
        if (annotation.getPackageName().equals(RISKY_PACKAGE)) {
            return true;
        }
        if (isPlatform(annotation) || !seen.add(annotation)) {
            return false;
        }
        for (Annotation meta : annotation.getDeclaredAnnotations()) {
            if (leadsToRiskyAnnotation(meta.annotationType(), seen)) {
                return true;
            }
        }
        for (Method element : annotation.getDeclaredMethods()) {
            Class<?> repeated = element.getReturnType().getComponentType();
            if (repeated != null && repeated.isAnnotation() && leadsToRiskyAnnotation(repeated, seen)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isPlatform(Class<?> type) {
        return type.getName().startsWith("java.");
    }
}
