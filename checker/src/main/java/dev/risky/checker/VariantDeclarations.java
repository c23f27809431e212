package dev.risky.checker;

import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import javax.lang.model.element.AnnotationMirror;
import javax.lang.model.element.AnnotationValue;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.util.ElementFilter;

/** Finds the variants that start-up would refuse. */
final class VariantDeclarations implements Check {
    private static final Set<String> STANDARD_MEMBERS =
            Set.of("type", "title", "status", "detail", "instance", "code", "errorId", "errors", "errorsOmitted");

    private final Model model;
    private final ErrorTypes errorTypes;
    private final Findings findings;

    VariantDeclarations(Model model, ErrorTypes errorTypes, Findings findings) {
        this.errorTypes = errorTypes;
        this.model = model;
        this.findings = findings;
    }

    @Override
    public void annotated(TreePath path) {
        Element declared = model.elementAt(path);
        if (!(declared instanceof TypeElement)
                && (declared == null || declared.getKind() != ElementKind.ENUM_CONSTANT)) {
            return;
        }
        AnnotationMirror problem = Annotations.direct(declared, "Problem");
        if (problem != null) {
            checkProblem(path, declared, problem);
            if (declared instanceof TypeElement type) {
                for (TypeElement variant : errorTypes.hierarchyOf(type)) {
                    if (variant.equals(type) || Annotations.direct(variant, "Problem") == null) {
                        checkMembers(path, variant);
                    }
                }
            }
        }
        AnnotationMirror catches = Annotations.direct(declared, "Catches");
        if (catches != null) {
            checkCatches(
                    path, declared, Annotations.valueOf(catches, "value") instanceof List<?> named ? named : List.of());
        }
        if (declared instanceof TypeElement variant && Annotations.direct(variant, "From") != null) {
            checkFrom(path, variant);
        }
    }

    private void checkProblem(TreePath path, Element declared, AnnotationMirror problem) {
        if (Annotations.valueOf(problem, "status") instanceof Integer status && (status < 400 || status > 599)) {
            report(
                    path,
                    declared.getSimpleName() + " has the status " + status + ".",
                    "Give it a status from 400 to 599.");
        }
        TypeElement type = declared instanceof TypeElement own ? own : Model.ownerOf(declared);
        // The placeholders of a parent are for its variants.
        if (Annotations.valueOf(problem, "detail") instanceof String detail
                && (type.getKind() == ElementKind.ENUM || !type.getModifiers().contains(Modifier.ABSTRACT))) {
            List<String> known = showable(type);
            for (String placeholder : placeholdersIn(detail)) {
                if (!known.contains(placeholder)) {
                    report(
                            path,
                            "The detail of " + declared.getSimpleName() + " has {" + placeholder
                                    + "}, which names no component that a client may see.",
                            known.isEmpty() ? "Remove it." : "Remove it, or use one of " + known + ".");
                }
            }
        }
    }

    /** An annotation of Jackson's may rename or hide a component, so such a component is left to start-up. */
    private void checkMembers(TreePath path, TypeElement variant) {
        for (RecordComponentElement component : variant.getRecordComponents()) {
            String name = component.getSimpleName().toString();
            if (STANDARD_MEMBERS.contains(name)
                    && showable(variant).contains(name)
                    && !isKnownToJackson(variant)
                    && !isKnownToJackson(component.getAccessor())) {
                report(
                        path,
                        "The component '" + name + "' of " + variant.getSimpleName()
                                + " would overwrite the standard member of that name.",
                        "Rename it, in Java or with @JsonProperty, or hide it with @JsonIgnore.");
            }
        }
    }

    private static boolean isKnownToJackson(Element element) {
        return element.getAnnotationMirrors().stream()
                .anyMatch(annotation ->
                        Model.nameOf(annotation.getAnnotationType().asElement()).contains(".jackson."));
    }

    /** No regular expression: javac uses none, so each match would run in the interpreter. */
    private static List<String> placeholdersIn(String detail) {
        List<String> names = new ArrayList<>();
        for (int open = detail.indexOf('{'); open >= 0; open = detail.indexOf('{', open + 1)) {
            int end = open + 1;
            while (end < detail.length() && Character.isJavaIdentifierPart(detail.codePointAt(end))) {
                end += Character.charCount(detail.codePointAt(end));
            }
            if (end > open + 1 && detail.startsWith("}", end)) {
                names.add(detail.substring(open + 1, end));
            }
        }
        return names;
    }

    private List<String> showable(TypeElement type) {
        if (type.getKind() == ElementKind.RECORD) {
            List<String> names = new ArrayList<>();
            for (Element component : type.getRecordComponents()) {
                if (!model.isA(component.asType(), Model.THROWABLE) && Annotations.direct(type, "From") == null) {
                    names.add(component.getSimpleName().toString());
                }
            }
            return names;
        }
        return model.lineOf(type).stream()
                .filter(owner -> !Set.of(Model.THROWABLE, "java.lang.Object").contains(Model.nameOf(owner)))
                .flatMap(owner -> ElementFilter.methodsIn(owner.getEnclosedElements()).stream())
                .filter(method -> method.getParameters().isEmpty()
                        && method.getModifiers().contains(Modifier.PUBLIC)
                        && !method.getModifiers().contains(Modifier.STATIC))
                .map(method -> method.getSimpleName().toString().replaceFirst("^(get|is)(?=\\p{Lu})", ""))
                .map(name -> Character.toLowerCase(name.charAt(0)) + name.substring(1))
                .distinct()
                .toList();
    }

    private void checkCatches(TreePath path, Element declared, List<?> named) {
        if (!(declared instanceof TypeElement variant)) {
            if (named.isEmpty()) {
                report(
                        path,
                        "The @Catches constant " + declared.getSimpleName() + " names no exception.",
                        "Name one, as in @Catches(IOException.class).");
            }
            return;
        }
        boolean isConcrete =
                variant.getKind() != ElementKind.ENUM && !variant.getModifiers().contains(Modifier.ABSTRACT);
        List<ExecutableElement> constructors = ElementFilter.constructorsIn(variant.getEnclosedElements());
        boolean canBeBuilt = named.isEmpty()
                ? constructors.stream()
                        .anyMatch(constructor -> takes(constructor, type -> model.isA(type, Model.THROWABLE)))
                : named.stream()
                        .allMatch(one -> !(((AnnotationValue) one).getValue() instanceof TypeMirror caught)
                                || constructors.stream()
                                        .anyMatch(constructor ->
                                                constructor.getParameters().isEmpty()
                                                        || takes(constructor, type -> model.isSubclass(caught, type))));
        if (!isConcrete || !canBeBuilt) {
            report(
                    path,
                    "The @Catches variant " + variant.getSimpleName() + " cannot be built from an exception.",
                    "Give it a constructor that takes just the exception; or one that takes nothing, with the exception named as in @Catches(IOException.class).");
        }
    }

    private static boolean takes(ExecutableElement constructor, Predicate<TypeMirror> test) {
        return constructor.getParameters().size() == 1
                && constructor.getParameters().stream()
                        .map(Element::asType)
                        .allMatch(type -> type.getKind() == TypeKind.ERROR
                                || type.getKind() == TypeKind.TYPEVAR
                                || test.test(type));
    }

    private void checkFrom(TreePath path, TypeElement variant) {
        String name = "The @From variant " + variant.getSimpleName();
        if (variant.getRecordComponents().size() != 1) {
            report(
                    path,
                    name + " has no single component to hold the error that it wraps.",
                    "Make it a record with just that component.");
            return;
        }
        TypeMirror wrapped = variant.getRecordComponents().get(0).asType();
        for (TypeElement layer : errorTypes.layersOf(wrapped)) {
            if (errorTypes.hierarchyOf(layer).contains(variant)) {
                report(path, name + " is part of a cycle.", "Remove @From from one of its variants.");
                return;
            }
        }
        for (TypeElement parent : model.lineOf(variant)) {
            for (ErrorTypes.Wrapper earlier : errorTypes.wrappersIn(parent.asType())) {
                if (earlier.variant().equals(variant)) {
                    break;
                }
                if (wrapped.getKind() == TypeKind.DECLARED
                        && model.types.isSameType(earlier.wrapped(), wrapped)
                        && errorTypes.hierarchyOf(parent).contains(variant)
                        && (isOnlyParent(parent, variant) || isOnlyParent(parent, earlier.variant()))) {
                    report(
                            path,
                            name + " wraps the same type as "
                                    + earlier.variant().getSimpleName() + ".",
                            "Remove @From from one, and wrap in that one with mapErr.");
                    return;
                }
            }
        }
    }

    /** Two error types may each wrap the same type, and share a sealed parent that is no method's error type. */
    private static boolean isOnlyParent(TypeElement parent, TypeElement variant) {
        return variant.getInterfaces().stream()
                .map(Model::classOf)
                .allMatch(other -> other == null
                        || other.equals(parent)
                        || !other.getModifiers().contains(Modifier.SEALED));
    }

    private void report(TreePath path, String fault, String fix) {
        findings.error(path, "declaration", fault, fix);
    }
}
