package dev.risky.checker;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.NestingKind;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;
import org.jspecify.annotations.Nullable;

/** Finds annotations where Spring does: on overridden methods, on parent types and on other annotations. */
final class Annotations {
    static final String PACKAGE = "dev.risky.annotation.";
    static final String RISKY = PACKAGE + "Risky";
    static final Set<String> TAPS = Set.of(PACKAGE + "HappyPath", PACKAGE + "ErrorPath");

    /** Frameworks that call such a method answer its early return, or fail by it. */
    private static final Pattern CALLED_BY_FRAMEWORK = Pattern.compile(
            ".*\\.(\\w*(Mapping|Exchange|Listener|Handler|Tool)|Mcp\\w+|Scheduled|Schedules|ServiceActivator|Transformer|ModelAttribute)");

    /** Under this advice, a method that returns a Result takes its own early return. */
    private static final Pattern GUARDED = Pattern.compile(
            ".*\\.(Transactional|Cache(able|Put|Evict|Result|Remove|RemoveAll)|Caching|HappyPath|ErrorPath|CommitOnErr"
                    + "|Observed|Timed|Counted|Retry|Retryable|CircuitBreaker|PostFilter|AuthorizeReturnObject)");

    private final Model model;
    private final Map<Element, Set<String>> implied = new HashMap<>();
    private final Map<String, Boolean> takesEarlyReturn = new HashMap<>();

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
        return declarationsOf(method).flatMap(other -> on(other).stream()).collect(Collectors.toSet());
    }

    private Stream<ExecutableElement> declarationsOf(ExecutableElement method) {
        TypeElement owner = Model.ownerOf(method);
        return model.lineOf(owner).stream()
                .flatMap(type -> ElementFilter.methodsIn(type.getEnclosedElements()).stream())
                .filter(other -> other.getSimpleName().equals(method.getSimpleName())
                        && (other.equals(method) || model.elements.overrides(method, other, owner)));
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

    /** A subclass may make an abstract class's method {@code @Risky}. */
    static boolean isEntry(ExecutableElement method) {
        TypeElement owner = Model.ownerOf(method);
        return method.getKind() == ElementKind.METHOD
                && method.getModifiers().contains(Modifier.PUBLIC)
                && !Set.of(NestingKind.LOCAL, NestingKind.ANONYMOUS).contains(owner.getNestingKind())
                && Collections.disjoint(owner.getModifiers(), Set.of(Modifier.ABSTRACT, Modifier.PRIVATE));
    }

    /** Whether a framework or some advice may take an early return that leaves the method. */
    boolean isTaken(ExecutableElement method) {
        Set<String> own = onMethod(method);
        return own.contains(RISKY)
                || own.stream().anyMatch(CALLED_BY_FRAMEWORK.asMatchPredicate())
                || method.getParameters().stream()
                        .map(parameter -> Model.classOf(parameter.asType()))
                        .anyMatch(type -> type != null && type.getSimpleName().contentEquals("ServerRequest"))
                || takesEarlyReturn(method);
    }

    /** Whether its proxy returns an early return as its Err. */
    boolean takesEarlyReturn(ExecutableElement method) {
        return isReachable(method)
                && model.resultIn(method.getReturnType()) != null
                && Stream.concat(onMethod(method).stream(), onClassOf(method).stream())
                        .anyMatch(name -> takesEarlyReturn.computeIfAbsent(name, Annotations::isAdvice));
    }

    private static boolean isAdvice(String name) {
        return name.equals(RISKY) || GUARDED.matcher(name).matches();
    }

    /** Whether a {@code @Risky} that may cover the method lists exceptions to rethrow. */
    boolean exceptsAny(ExecutableElement method) {
        Set<Element> visited = new HashSet<>();
        return Stream.concat(declarationsOf(method), model.lineOf(Model.ownerOf(method)).stream())
                .anyMatch(element -> exceptsAny(element, visited));
    }

    private static boolean exceptsAny(Element element, Set<Element> visited) {
        return visited.add(element)
                && element.getAnnotationMirrors().stream()
                        .anyMatch(annotation -> valueOf(annotation, "except") != null
                                || exceptsAny(annotation.getAnnotationType().asElement(), visited));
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
