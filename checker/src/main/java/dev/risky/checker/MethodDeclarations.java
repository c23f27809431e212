package dev.risky.checker;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;
import javax.lang.model.type.TypeVariable;
import javax.lang.model.type.WildcardType;

/** Finds the methods that start-up would refuse, by their own annotations or by the {@code @Risky} of their class. */
final class MethodDeclarations implements Check {
    private static final Set<String> WRAPPERS = Set.of(
            "java.util.concurrent.CompletableFuture",
            "java.util.concurrent.CompletionStage",
            "java.util.Optional",
            "org.springframework.http.ResponseEntity",
            Model.MONO);

    private static final String ASYNC = "org.springframework.scheduling.annotation.Async";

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
        Element declared = model.elementAt(path);
        if (declared instanceof ExecutableElement method && method.getKind() == ElementKind.METHOD) {
            Set<String> names = annotations.on(method);
            if (asksForProxy(names)) {
                check(path, method, names);
            }
            if (names.contains(ASYNC)) {
                checkAsync(path, method);
            }
        } else if (path.getLeaf() instanceof ClassTree type
                && declared != null
                && (declared.getKind() == ElementKind.CLASS || declared.getKind() == ElementKind.INTERFACE)) {
            checkMembers(path, type, annotations.on(declared));
        }
    }

    private void checkMembers(TreePath path, ClassTree type, Set<String> ofClass) {
        if (!ofClass.contains(Annotations.RISKY) && !ofClass.contains(ASYNC)) {
            return;
        }
        for (Tree member : type.getMembers()) {
            TreePath at = new TreePath(path, member);
            ExecutableElement method = model.methodAt(at);
            if (method == null) {
                continue;
            }
            Set<String> own = annotations.on(method);
            if (ofClass.contains(Annotations.RISKY) && isCoveredByClass(method) && !asksForProxy(own)) {
                check(at, method, Set.of(Annotations.RISKY));
            }
            if (ofClass.contains(ASYNC) && !own.contains(ASYNC)) {
                checkAsync(at, method);
            }
        }
    }

    private void checkAsync(TreePath path, ExecutableElement method) {
        if (Annotations.isReachable(method) && model.isA(method.getReturnType(), Model.RESULT)) {
            findings.error(
                    path,
                    "declaration",
                    method.getSimpleName() + "() is @Async and returns a bare Result, so Spring refuses each call.",
                    "Return CompletableFuture<Result<T, E>>.");
        }
    }

    private static boolean asksForProxy(Set<String> names) {
        return needsResult(names) || names.contains(Annotations.PACKAGE + "CommitOnErr");
    }

    private static boolean needsResult(Set<String> names) {
        return names.contains(Annotations.RISKY) || !Collections.disjoint(names, Annotations.TAPS);
    }

    /** A class's {@code @Risky} leaves out a method whose return type Risky cannot make, such as a subclass of a future. */
    private boolean isCoveredByClass(ExecutableElement method) {
        TypeElement returned = Model.classOf(method.getReturnType());
        if (returned == null || !Annotations.isReachable(method)) {
            return false;
        }
        TypeElement content = WRAPPERS.contains(Model.nameOf(returned))
                ? Model.classOf(model.argument(method.getReturnType(), Model.nameOf(returned), 0))
                : returned;
        return content != null && Model.nameOf(content).equals(Model.RESULT);
    }

    private void check(TreePath path, ExecutableElement method, Set<String> names) {
        String name = method.getSimpleName() + "()";
        for (Modifier refused : List.of(Modifier.PRIVATE, Modifier.STATIC, Modifier.FINAL)) {
            if (method.getModifiers().contains(refused)) {
                findings.error(
                        path,
                        "declaration",
                        name + " is " + refused + ", so no proxy can intercept it.",
                        "Make it an instance method that is neither private nor final, and call it from another bean.");
                break;
            }
        }
        // Start-up reads the overriding method, which may narrow the return type.
        boolean mayBeNarrowed = Model.ownerOf(method).getModifiers().contains(Modifier.ABSTRACT);
        TypeMirror result = model.resultIn(method.getReturnType());
        if (needsResult(names) && result == null && !mayHoldResult(method.getReturnType(), mayBeNarrowed)) {
            findings.error(
                    path,
                    "declaration",
                    name + " returns " + method.getReturnType() + ", and a proxy cannot change a return type.",
                    "Declare Result<T, E>.");
        } else if (result instanceof DeclaredType declared
                && names.contains(Annotations.RISKY)
                && (declared.getTypeArguments().isEmpty() ? !mayBeNarrowed : isCallersChoice(declared, method))) {
            findings.error(
                    path,
                    "declaration",
                    "The error type of " + name + " is not known.",
                    "Name it, as in Result<T, OrderError>.");
        }
    }

    /** A subclass may give a variable a Result, and a broken type may be anything. */
    private boolean mayHoldResult(TypeMirror type, boolean mayBeNarrowed) {
        return switch (type.getKind()) {
            case TYPEVAR, ERROR -> true;
            case WILDCARD -> {
                TypeMirror bound = ((WildcardType) type).getExtendsBound();
                yield bound == null ? mayBeNarrowed : mayHoldResult(bound, mayBeNarrowed);
            }
            case DECLARED ->
                (mayBeNarrowed
                                && Model.nameOf(((DeclaredType) type).asElement())
                                        .equals("java.lang.Object"))
                        || model.isA(type, Model.FLUX)
                        || ((DeclaredType) type)
                                .getTypeArguments().stream()
                                        .anyMatch(argument -> !model.isA(argument, Model.RESULT)
                                                && mayHoldResult(argument, mayBeNarrowed));
            default -> false;
        };
    }

    private static boolean isCallersChoice(DeclaredType result, ExecutableElement method) {
        return result.getTypeArguments().get(1) instanceof TypeVariable variable
                && method.getTypeParameters().contains(variable.asElement());
    }
}
