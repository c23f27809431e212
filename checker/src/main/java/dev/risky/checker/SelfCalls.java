package dev.risky.checker;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import dev.risky.checker.Exits.Exit;
import dev.risky.checker.Uses.Use;
import java.util.Collections;
import java.util.stream.StreamSupport;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/**
 * Finds a call on {@code this}, which skips the proxy. That is an error where the source shows that the outcome differs
 * from a call through the proxy, and a warning where it may differ.
 */
final class SelfCalls implements Check {
    private static final String KEY = "self-call";
    private static final String MOVE = "Move it to another bean, or call a private helper from both.";

    private final Model model;
    private final Annotations annotations;
    private final ErrorTypes errorTypes;
    private final Exits exits;
    private final Uses uses;
    private final Findings findings;

    SelfCalls(Model model, Annotations annotations, ErrorTypes errorTypes, Findings findings) {
        this.model = model;
        this.annotations = annotations;
        this.errorTypes = errorTypes;
        this.exits = new Exits(model, errorTypes);
        this.uses = new Uses(model);
        this.findings = findings;
    }

    @Override
    public void call(TreePath path, String name) {
        ExecutableElement callee = Syntax.isOnThis(path) ? model.methodAt(path) : null;
        if (callee == null
                || callee.getKind() != ElementKind.METHOD
                || model.resultIn(callee.getReturnType()) == null) {
            return;
        }
        Use use = uses.ofCall(path, null);
        boolean isAdvised = annotations.takesEarlyReturn(callee);
        if ((!isAdvised && use != Use.HANDLED) || isInInterface(path)) {
            return;
        }
        ExecutableElement caller =
                model.methodAt(Syntax.around(path, tree -> tree instanceof MethodTree || tree instanceof ClassTree));
        for (Exit exit : exits.through(path)) {
            TypeElement error = errorFor(exit, callee);
            String effect = error == null ? null : effectOf(exit, error, uses.ofCall(path, error), caller);
            if (effect != null) {
                reportExit(
                        path,
                        name + "() can leave by " + exit.how(),
                        effect,
                        exit,
                        isAdvised && !mayRunOnProxy(caller));
                return;
            }
        }
        if (isAdvised && !Collections.disjoint(annotations.onMethod(callee), Annotations.TAPS)) {
            findings.warn(path, KEY, "A call on this skips the proxy, so the taps of " + name + "() do not run.", MOVE);
        } else if (annotations.isRisky(callee) && !convertsInstead(caller, callee, use)) {
            findings.warn(
                    path,
                    KEY,
                    "A call on this skips the proxy, so an exception or orReturn() in " + name
                            + "() does not become its Err.",
                    MOVE);
        }
    }

    private void reportExit(TreePath call, String cause, String effect, Exit exit, boolean isError) {
        String fault = cause + ". No proxy makes that an Err in a call on this, so " + effect + ".";
        String fix = "Move it to a @Risky method of another bean, or let it return its Err, with "
                + (exit.thrown().equals(exit.error()) ? "Result.attempt." : "Result.scope and its get.");
        if (isError) {
            findings.error(call, KEY, fault, fix);
        } else {
            findings.warn(call, KEY, fault, fix);
        }
    }

    /** The variant that the method's proxy would return for the exit; null where it may let the exit pass. */
    private @Nullable TypeElement errorFor(Exit exit, ExecutableElement method) {
        TypeMirror errorType = errorTypeOf(method);
        if (errorType == null) {
            return null;
        }
        boolean converts = annotations.isRisky(method) && !annotations.exceptsAny(method);
        if (model.isA(exit.error().asType(), Model.THROWABLE)) {
            return converts ? errorTypes.conversionOf(exit.error(), errorType) : null;
        }
        return exit.isEarlyReturn() || annotations.isRisky(method) ? errorTypes.fit(exit.error(), errorType) : null;
    }

    /** How the outcome differs from a call through the proxy; null where it does not, or that is not sure. */
    private @Nullable String effectOf(Exit exit, TypeElement error, Use use, @Nullable ExecutableElement caller) {
        if (use == Use.HANDLED) {
            return "it jumps past the code here that handles the Err";
        }
        if (use == Use.UNKNOWN || caller == null) {
            return null;
        }
        if (!annotations.isRisky(caller)) {
            return use == Use.RETURNED && Annotations.isEntry(caller) && !annotations.isTaken(caller)
                    ? caller.getSimpleName() + "(), which is not @Risky, throws in place of returning the Err"
                    : null;
        }
        TypeMirror taken = errorTypeOf(caller);
        return model.isA(exit.error().asType(), Model.THROWABLE)
                        && Model.classOf(taken) != null
                        && taken != null
                        && !error.equals(errorTypes.conversionOf(exit.error(), taken))
                ? caller.getSimpleName() + "() does not get it as " + error.getSimpleName()
                : null;
    }

    /** Whether the Err only travels on, to a method whose own proxy does what the callee's would have done. */
    private boolean convertsInstead(@Nullable ExecutableElement caller, ExecutableElement callee, Use use) {
        if (caller == null || (use != Use.THROWN_ON && use != Use.RETURNED)) {
            return false;
        }
        if (!annotations.isRisky(caller)) {
            return !Annotations.isReachable(caller);
        }
        TypeElement given = Model.classOf(errorTypeOf(callee));
        TypeMirror taken = errorTypeOf(caller);
        return given == null
                || taken == null
                || model.isSubclass(given.asType(), taken)
                || (errorTypes.variantsOf(given).stream().allMatch(variant -> errorTypes.mayFit(variant, taken))
                        && errorTypes.catchersIn(given).isEmpty());
    }

    private @Nullable TypeMirror errorTypeOf(ExecutableElement method) {
        return model.errorOf(model.resultIn(method.getReturnType()));
    }

    /** A class's proxy cannot override a final method, so there {@code this} is the proxy itself. */
    private static boolean mayRunOnProxy(@Nullable ExecutableElement caller) {
        return caller != null
                && Annotations.isReachable(caller)
                && caller.getModifiers().contains(Modifier.FINAL);
    }

    /** In a repository or a client, the {@code this} of a default method is the proxy. */
    private static boolean isInInterface(TreePath path) {
        return StreamSupport.stream(path.spliterator(), false)
                .filter(tree ->
                        tree instanceof ClassTree type && !type.getSimpleName().isEmpty())
                .limit(1)
                .anyMatch(tree -> tree.getKind() == Tree.Kind.INTERFACE);
    }
}
