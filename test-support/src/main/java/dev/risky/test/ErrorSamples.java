package dev.risky.test;

import dev.risky.Failure;
import dev.risky.spring.Names;
import dev.risky.spring.TypeHierarchy;
import dev.risky.spring.problem.FromVariant;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;

/** Builds one error for each variant of an error type. */
final class ErrorSamples {

    private final SampleValues values;

    ErrorSamples(Class<?> testClass) {
        this.values = new SampleValues(testClass);
    }

    List<Object> of(ResolvableType errorType) {
        return of(errorType, new HashSet<>());
    }

    /** An error type that several {@code @From} variants lead to is sampled only on the first of those ways. */
    private List<Object> of(ResolvableType errorType, Set<Class<?>> sampled) {
        Class<?> raw = errorType.toClass();
        if (Collection.class.isAssignableFrom(raw) && raw.getName().startsWith("java.")) {
            return of(errorType.asCollection().getGeneric(0), sampled).stream()
                    .<Object>map(error -> SampleValues.collection(raw, List.of(error)))
                    .toList();
        }
        List<Object> samples = new ArrayList<>();
        for (Class<?> type : TypeHierarchy.of(raw)) {
            boolean isOnlyAParent = type.isSealed() && !type.isEnum() && Modifier.isAbstract(type.getModifiers());
            if (!isOnlyAParent && sampled.add(type)) {
                samples.addAll(ofVariant(type == raw ? errorType : ResolvableType.forClass(type), sampled));
            }
        }
        return samples;
    }

    private List<?> ofVariant(ResolvableType variant, Set<Class<?>> sampled) {
        Class<?> type = variant.toClass();
        FromVariant wrapper = FromVariant.of(type);
        if (wrapper != null) {
            return of(wrapper.wrapped(), sampled).stream().map(wrapper::wrap).toList();
        }
        if (type == Failure.class) {
            return Stream.of(Failure.Kind.values())
                    .map(kind -> Failure.ofStatus(kind.status(), Names.words(kind.code())))
                    .toList();
        }
        return type.isEnum() ? TypeHierarchy.constants(type) : List.of(values.of(variant));
    }
}
