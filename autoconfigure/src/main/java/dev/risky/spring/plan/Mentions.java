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
 * Rules out, cheaply, the classes that have no annotation of Risky's anywhere in their hierarchy. Every bean is put to
 * it, so it reads only what Spring has reflected on already.
 */
final class Mentions {

    private static final String OURS = Risky.class.getPackageName();

    /** Of classes and of annotation types. */
    private static final Map<Class<?>, Boolean> KNOWN = new ConcurrentReferenceHashMap<>(1024);

    private Mentions() {}

    static boolean in(Class<?> type) {
        if (isPlatform(type)) {
            return false;
        }
        Boolean known = KNOWN.get(type);
        if (known == null) {
            known = type.isAnnotation() ? leadsToOurs(type, new HashSet<>()) : inherits(type) || declares(type);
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
        boolean[] found = {bears(type)};
        try {
            ReflectionUtils.doWithLocalMethods(type, method -> found[0] |= bears(method));
        } catch (IllegalStateException | LinkageError refersToAbsentClasses) {
            // Such a class cannot be proxied either.
            return false;
        }
        return found[0];
    }

    private static boolean bears(AnnotatedElement element) {
        for (Annotation annotation : element.getDeclaredAnnotations()) {
            if (in(annotation.annotationType())) {
                return true;
            }
        }
        return false;
    }

    /** As a meta-annotation, or inside the container of a repeatable one. */
    private static boolean leadsToOurs(Class<?> annotation, Set<Class<?>> seen) {
        if (annotation.getPackageName().equals(OURS)) {
            return true;
        }
        if (isPlatform(annotation) || !seen.add(annotation)) {
            return false;
        }
        for (Annotation meta : annotation.getDeclaredAnnotations()) {
            if (leadsToOurs(meta.annotationType(), seen)) {
                return true;
            }
        }
        for (Method element : annotation.getDeclaredMethods()) {
            Class<?> repeated = element.getReturnType().getComponentType();
            if (repeated != null && repeated.isAnnotation() && leadsToOurs(repeated, seen)) {
                return true;
            }
        }
        return false;
    }

    private static boolean isPlatform(Class<?> type) {
        return type.getName().startsWith("java.");
    }
}
