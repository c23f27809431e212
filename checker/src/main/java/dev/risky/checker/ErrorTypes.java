package dev.risky.checker;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** The variants of error types, and the ways by {@code @From} from one type to another, as they are at run time. */
final class ErrorTypes {
    /** A {@code @From} variant. */
    record Wrapper(TypeElement variant, TypeMirror wrapped) {}

    private final Model model;
    private final Map<TypeElement, Set<TypeElement>> hierarchies = new HashMap<>();
    private final Map<TypeElement, List<Wrapper>> wrappers = new HashMap<>();

    ErrorTypes(Model model) {
        this.model = model;
    }

    List<TypeElement> variantsOf(TypeElement errorType) {
        List<TypeElement> variants = new ArrayList<>();
        for (TypeElement type : hierarchyOf(errorType)) {
            if (type.getKind() == ElementKind.ENUM || !type.getModifiers().contains(Modifier.SEALED)) {
                variants.add(type);
            }
        }
        return variants;
    }

    List<Wrapper> wrappersIn(TypeMirror errorType) {
        TypeElement type = Model.classOf(errorType);
        return type == null ? List.of() : wrappers.computeIfAbsent(type, this::findWrappers);
    }

    /** Whether a variant can become an error of the type. */
    boolean mayFit(TypeElement error, TypeMirror errorType) {
        int ways = ways(error, errorType);
        // The elements of a list choose its wrapper.
        return ways == 1
                || model.isSubclass(error.asType(), errorType)
                || (ways > 1 && model.isA(error.asType(), "java.util.Collection"))
                || model.isA(error.asType(), Model.THROWABLE)
                || (isOpen(error)
                        && layersOf(errorType).stream()
                                .flatMap(layer -> hierarchyOf(layer).stream())
                                .anyMatch(variant -> model.isSubclass(variant.asType(), error.asType())));
    }

    /** How many ways lead from an error to a type. */
    int ways(TypeElement error, TypeMirror errorType) {
        return ways(error, errorType, new HashSet<>());
    }

    /** The type, and all that its wrappers wrap, at any depth. */
    Set<TypeElement> layersOf(TypeMirror errorType) {
        Set<TypeElement> layers = new HashSet<>();
        addLayers(errorType, layers);
        return layers;
    }

    /** The type and all that it permits, at any depth. */
    Set<TypeElement> hierarchyOf(TypeElement type) {
        return hierarchies.computeIfAbsent(type, key -> addHierarchy(type, new LinkedHashSet<>()));
    }

    private static Set<TypeElement> addHierarchy(@Nullable TypeElement type, Set<TypeElement> found) {
        if (type != null && found.add(type) && type.getKind() != ElementKind.ENUM) {
            for (TypeMirror permitted : type.getPermittedSubclasses()) {
                addHierarchy(Model.classOf(permitted), found);
            }
        }
        return found;
    }

    private List<Wrapper> findWrappers(TypeElement errorType) {
        List<Wrapper> found = new ArrayList<>();
        for (TypeElement variant : hierarchyOf(errorType)) {
            if (Annotations.direct(variant, "From") != null
                    && variant.getRecordComponents().size() == 1) {
                found.add(new Wrapper(
                        variant, variant.getRecordComponents().get(0).asType()));
            }
        }
        return found;
    }

    private void addLayers(TypeMirror errorType, Set<TypeElement> found) {
        TypeElement layer = Model.classOf(errorType);
        if (layer != null && found.add(layer)) {
            for (Wrapper wrapper : wrappersIn(errorType)) {
                addLayers(wrapper.wrapped, found);
            }
        }
    }

    private static boolean isOpen(TypeElement type) {
        return type.getKind() != ElementKind.ENUM && !type.getModifiers().contains(Modifier.FINAL);
    }

    private int ways(TypeElement error, TypeMirror errorType, Set<TypeElement> outer) {
        List<Wrapper> direct = new ArrayList<>();
        for (Wrapper wrapper : wrappersIn(errorType)) {
            if (model.isSubclass(error.asType(), wrapper.wrapped)) {
                direct.add(wrapper);
            }
        }
        if (direct.size() > 1) {
            return (int) direct.stream()
                    .filter(wrapper -> direct.stream().noneMatch(other -> isCloser(other, wrapper)))
                    .count();
        }
        int ways = direct.size();
        for (Wrapper wrapper : direct.isEmpty() ? wrappersIn(errorType) : List.<Wrapper>of()) {
            if (outer.add(wrapper.variant)) {
                ways += ways(error, wrapper.wrapped, outer);
                outer.remove(wrapper.variant);
            }
        }
        return ways;
    }

    private boolean isCloser(Wrapper one, Wrapper other) {
        return model.isSubclass(one.wrapped, other.wrapped) && !model.isSubclass(other.wrapped, one.wrapped);
    }
}
