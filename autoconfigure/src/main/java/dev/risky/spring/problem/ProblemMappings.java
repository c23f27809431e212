package dev.risky.spring.problem;

import dev.risky.annotation.From;
import dev.risky.annotation.Problem;
import dev.risky.spring.TypeHierarchy;
import java.lang.reflect.AnnotatedElement;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.springframework.core.annotation.AnnotatedElementUtils;

/**
 * Finds the mapping that beans, properties or annotations declare for a variant. The declaration nearest to the variant
 * in its type hierarchy wins, and declarations are never merged.
 */
final class ProblemMappings {

    private final Map<Object, ProblemMapping> configured = new HashMap<>();

    /** If two mappings have the same target, the later mapping wins. */
    ProblemMappings(List<ProblemMapping> mappings) {
        mappings.forEach(mapping -> configured.put(mapping.target, mapping));
    }

    Optional<ProblemMapping> of(Enum<?> constant) {
        return declared(constant, TypeHierarchy.fieldOf(constant)).or(() -> of(constant.getDeclaringClass()));
    }

    /**
     * A {@code @From} variant inherits no mapping from its parents. Without a mapping of its own, it is transparent.
     */
    Optional<ProblemMapping> of(Class<?> variant) {
        if (variant.isAnnotationPresent(From.class)) {
            return declared(variant, variant);
        }
        Deque<Class<?>> nearestFirst = new ArrayDeque<>(List.of(variant));
        while (!nearestFirst.isEmpty()) {
            Class<?> type = nearestFirst.remove();
            Optional<ProblemMapping> mapping = declared(type, type);
            if (mapping.isPresent()) {
                return mapping;
            }
            if (type.getSuperclass() != null) {
                nearestFirst.add(type.getSuperclass());
            }
            Collections.addAll(nearestFirst, type.getInterfaces());
        }
        return Optional.empty();
    }

    private Optional<ProblemMapping> declared(Object target, AnnotatedElement element) {
        return Optional.ofNullable(configured.get(target))
                .or(() -> Optional.ofNullable(AnnotatedElementUtils.getMergedAnnotation(element, Problem.class))
                        .map(problem -> ProblemMapping.of(target, problem)));
    }
}
