package dev.risky.checker;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;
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

    /** The variant of the type that an error surely becomes: itself, or the wrapper around it. Otherwise null. */
    @Nullable
    TypeElement fit(TypeElement error, TypeMirror errorType) {
        if (model.isSubclass(error.asType(), errorType)) {
            return error;
        }
        return ways(error, errorType) != 1
                ? null
                : wrappersIn(errorType).stream()
                        .filter(wrapper ->
                                model.isSubclass(error.asType(), wrapper.wrapped) || ways(error, wrapper.wrapped) > 0)
                        .map(Wrapper::variant)
                        .findFirst()
                        .orElse(null);
    }

    /**
     * The variant that {@code @Risky} makes of an exception; null where the source shows none. Some exceptions of Spring
     * Security and a cancellation steer a framework and are rethrown, so none of them counts.
     */
    @Nullable
    TypeElement conversionOf(TypeElement exception, TypeMirror errorType) {
        TypeElement type = Model.classOf(errorType);
        if (type == null
                || !model.isA(exception.asType(), "java.lang.Exception")
                || model.isA(exception.asType(), "java.util.concurrent.CancellationException")
                || model.lineOf(exception).stream()
                        .anyMatch(parent -> model.isInPackage(parent, "org.springframework.security"))) {
            return null;
        }
        Map<Element, TypeElement> catchers = catchersIn(type);
        for (TypeElement closest : model.lineOf(exception)) {
            if (catchers.containsKey(closest)) {
                return catchers.get(closest);
            }
        }
        if (Model.nameOf(type).equals("dev.risky.Failure")) {
            return type;
        }
        return model.isSubclass(exception.asType(), errorType) ? exception : null;
    }

    /** The {@code @Catches} variants of a type, by the exception that they catch. An enum stands for its constants. */
    Map<Element, TypeElement> catchersIn(TypeElement errorType) {
        Map<Element, TypeElement> catchers = new HashMap<>();
        for (TypeElement variant : variantsOf(errorType)) {
            for (Element marked :
                    variant.getKind() == ElementKind.ENUM ? variant.getEnclosedElements() : List.of(variant)) {
                caughtBy(marked).forEach(caught -> catchers.put(model.types.asElement(caught), variant));
            }
        }
        return catchers;
    }

    private static Stream<TypeMirror> caughtBy(Element variant) {
        AnnotationMirror catches = Annotations.direct(variant, "Catches");
        if (catches == null) {
            return Stream.empty();
        }
        if (Annotations.valueOf(catches, "value") instanceof List<?> named && !named.isEmpty()) {
            return named.stream()
                    .map(one -> ((AnnotationValue) one).getValue())
                    .filter(TypeMirror.class::isInstance)
                    .map(TypeMirror.class::cast);
        }
        return ElementFilter.constructorsIn(variant.getEnclosedElements()).stream()
                .filter(constructor -> constructor.getParameters().size() == 1)
                .map(constructor -> constructor.getParameters().get(0).asType());
    }

    /** How many ways lead from an error to a type. Any number above one only means that there are several. */
    int ways(TypeElement error, TypeMirror errorType) {
        return ways(error, errorType, new HashMap<>());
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

    private int ways(TypeElement error, TypeMirror errorType, Map<TypeElement, Integer> byVariant) {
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
            // The zero ends a cycle, and the stored count spares the many other paths to this variant.
            if (byVariant.putIfAbsent(wrapper.variant, 0) == null) {
                byVariant.put(wrapper.variant, Math.min(2, ways(error, wrapper.wrapped, byVariant)));
            }
            ways += byVariant.getOrDefault(wrapper.variant, 0);
        }
        return ways;
    }

    private boolean isCloser(Wrapper one, Wrapper other) {
        return model.isSubclass(one.wrapped, other.wrapped) && !model.isSubclass(other.wrapped, one.wrapped);
    }
}
