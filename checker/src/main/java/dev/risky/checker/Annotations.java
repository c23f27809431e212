package dev.risky.checker;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/** Finds annotations where Spring does: on overridden methods, on parent types and on other annotations. */
final class Annotations {
    static final String PACKAGE = "dev.risky.annotation.";
    static final String RISKY = PACKAGE + "Risky";
    static final Set<String> TAPS = Set.of(PACKAGE + "HappyPath", PACKAGE + "ErrorPath");

    private final Model model;
    private final Map<Element, Set<String>> implied = new HashMap<>();

    Annotations(Model model) {
        this.model = model;
    }

    static @Nullable AnnotationMirror direct(Element element, String simpleName) {
        for (AnnotationMirror annotation : element.getAnnotationMirrors()) {
            Element type = annotation.getAnnotationType().asElement();
            if (type.getSimpleName().contentEquals(simpleName)
                    && Model.nameOf(type).equals(PACKAGE + simpleName)) {
                return annotation;
            }
        }
        return null;
    }

    /** Null where it is left to its default. */
    static @Nullable Object valueOf(AnnotationMirror annotation, String name) {
        for (var entry : annotation.getElementValues().entrySet()) {
            if (entry.getKey().getSimpleName().contentEquals(name)) {
                return entry.getValue().getValue();
            }
        }
        return null;
    }

    /** The names of the element's own annotations, and of those on them. */
    Set<String> on(Element element) {
        Set<String> names = new HashSet<>();
        for (AnnotationMirror annotation : element.getAnnotationMirrors()) {
            names.addAll(implied.computeIfAbsent(
                    annotation.getAnnotationType().asElement(), type -> collect(type, new HashSet<>())));
        }
        return names;
    }

    /** With those of the methods that it overrides. */
    Set<String> onMethod(ExecutableElement method) {
        TypeElement owner = Model.ownerOf(method);
        return model.lineOf(owner).stream()
                .flatMap(type -> ElementFilter.methodsIn(type.getEnclosedElements()).stream())
                .filter(other -> other.getSimpleName().equals(method.getSimpleName())
                        && (other.equals(method) || model.elements.overrides(method, other, owner)))
                .flatMap(other -> on(other).stream())
                .collect(Collectors.toSet());
    }

    Set<String> onClassOf(ExecutableElement method) {
        return model.lineOf(Model.ownerOf(method)).stream()
                .flatMap(type -> on(type).stream())
                .collect(Collectors.toSet());
    }

    /** Whether a proxy converts for it. */
    boolean isRisky(ExecutableElement method) {
        return isReachable(method)
                && model.resultIn(method.getReturnType()) != null
                && (on(method).contains(RISKY)
                        || onMethod(method).contains(RISKY)
                        || onClassOf(method).contains(RISKY));
    }

    static boolean isReachable(ExecutableElement method) {
        Set<Modifier> modifiers = method.getModifiers();
        return !modifiers.contains(Modifier.PRIVATE) && !modifiers.contains(Modifier.STATIC);
    }

    /** The container of a repeated tap is a member of that annotation, and stands for it. */
    private static Set<String> collect(Element type, Set<String> names) {
        if (names.add(Model.nameOf(type))) {
            String outer = type.getEnclosingElement() instanceof TypeElement around ? Model.nameOf(around) : "";
            if (TAPS.contains(outer)) {
                names.add(outer);
            }
            type.getAnnotationMirrors()
                    .forEach(meta -> collect(meta.getAnnotationType().asElement(), names));
        }
        return names;
    }
}
