package dev.risky.checker;

import com.sun.source.util.TreePath;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import org.jspecify.annotations.Nullable;

/** Finds the annotated methods that start-up would refuse. */
final class MethodDeclarations implements Check {
    private final Model model;
    private final Annotations annotations;
    private final Findings findings;

    MethodDeclarations(Model model, Annotations annotations, Findings findings) {
        this.model = model;
        this.annotations = annotations;
        this.findings = findings;
    }

    @Override
    public void annotated(TreePath path) {
        ExecutableElement method = model.methodAt(path);
        Set<String> names = method == null ? Set.of() : annotations.on(method);
        boolean needsResult = names.contains(Annotations.RISKY) || !Collections.disjoint(names, Annotations.TAPS);
        if (method == null || !(needsResult || names.contains(Annotations.PACKAGE + "CommitOnErr"))) {
            return;
        }
        String name = method.getSimpleName() + "()";
        for (Modifier refused : List.of(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)) {
            if (method.getModifiers().contains(refused)) {
                findings.report(
                        path,
                        "declaration",
                        name + " is " + refused + ", so no proxy can intercept it.",
                        "Make it an instance method that is neither private nor final, and call it from another bean.");
                break;
            }
        }
        TypeMirror result = model.resultIn(method.getReturnType());
        if (needsResult && result == null && isSurelyNoResult(method.getReturnType())) {
            findings.report(
                    path,
                    "declaration",
                    name + " returns " + method.getReturnType() + ", and a proxy cannot change a return type.",
                    "Declare Result<T, E>.");
        } else if (result != null
                && names.contains(Annotations.RISKY)
                && isCallersChoice(model.errorOf(result), method)) {
            findings.report(
                    path,
                    "declaration",
                    "The error type of " + name + " is not known.",
                    "Name it, as in Result<T, OrderError>.");
        }
    }

    /** A subclass may give a variable a Result, and a broken type may be anything. */
    private boolean isSurelyNoResult(TypeMirror type) {
        return switch (type.getKind()) {
            case TYPEVAR, ERROR -> false;
            case DECLARED ->
                ((DeclaredType) type)
                                .getTypeArguments().stream()
                                        .noneMatch(argument -> argument.getKind() == TypeKind.TYPEVAR
                                                || argument.getKind() == TypeKind.ERROR)
                        && !model.isA(type, "reactor.core.publisher.Flux");
            default -> true;
        };
    }

    private static boolean isCallersChoice(@Nullable TypeMirror error, ExecutableElement method) {
        return error == null
                || (error instanceof TypeVariable variable
                        && method.getTypeParameters().contains(variable.asElement()));
    }
}
