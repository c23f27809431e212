package dev.risky.checker;

import com.sun.source.tree.CatchTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.UnionTypeTree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.StreamSupport;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/** Follows each {@code orReturn()} and {@code Scope.get} outwards, to what takes it. */
final class EarlyReturns implements Check {
    private static final Set<String> BROAD =
            Set.of(Model.THROWABLE, "java.lang.Exception", "java.lang.RuntimeException");
    private static final Pattern PASSES_ON =
            Pattern.compile("(?i).*(throw|propagate|exceptionally).*|EarlyReturn|ErrException"
                    + "|failed(Future|Stage)|onError|tryEmitError|setErrorResult|setException");

    private final Model model;
    private final Annotations annotations;
    private final ErrorTypes errorTypes;
    private final Callers callers;
    private final Guards guards;
    private final Findings findings;

    EarlyReturns(Model model, Annotations annotations, ErrorTypes errorTypes, Findings findings) {
        this.model = model;
        this.annotations = annotations;
        this.errorTypes = errorTypes;
        this.callers = new Callers(model);
        this.guards = new Guards(model);
        this.findings = findings;
    }

    @Override
    public void call(TreePath path, String name) {
        boolean isScoped = name.equals("get");
        ExecutableElement called = isScoped || name.equals("orReturn") ? model.methodAt(path) : null;
        if (called != null && (model.isIn(called, Model.RESULT) || model.isIn(called, "dev.risky.Scope"))) {
            follow(path, isScoped);
        }
    }

    private void follow(TreePath exit, boolean isScoped) {
        for (TreePath path = exit; !(path.getLeaf() instanceof ClassTree); path = path.getParentPath()) {
            if (path.getLeaf() instanceof MethodTree) {
                TreePath creation = path.getParentPath().getParentPath();
                if (!(creation.getLeaf() instanceof NewClassTree)) {
                    if (!isScoped) {
                        checkTaker(exit, model.methodAt(path));
                    }
                    return;
                }
                path = creation;
                if (!leaves(path, exit, isScoped)) {
                    return;
                }
            } else if ((path.getLeaf() instanceof LambdaExpressionTree || path.getLeaf() instanceof MemberReferenceTree)
                    && !leaves(path, exit, isScoped)) {
                return;
            }
            if (isCaught(path, exit)) {
                return;
            }
        }
    }

    /** Whether the exit goes on from this function to the code around it. */
    private boolean leaves(TreePath function, TreePath exit, boolean isScoped) {
        Callers.Way way = callers.of(function);
        if (way == Callers.Way.OTHER_THREAD && !isScoped) {
            findings.warn(
                    exit,
                    "astray",
                    "Nothing can take this orReturn(): its task runs on another thread.",
                    "Let the task give a Result, with Result.scope and its get, and look at that.");
        } else if (way == Callers.Way.RETRY && !isScoped && !fitsTry(function.getParentPath(), exit)) {
            findings.warn(
                    exit,
                    "astray",
                    "This orReturn() has another error type than its try, so Retry.run cannot take it.",
                    "Convert it with mapErr.");
        }
        if (way == Callers.Way.FUTURE) {
            // Whether a catch gets it depends on where the future is joined.
            return StreamSupport.stream(function.spliterator(), false).noneMatch(TryTree.class::isInstance);
        }
        return way == Callers.Way.ON || (way == Callers.Way.SCOPE && !isScoped);
    }

    private boolean fitsTry(TreePath run, TreePath exit) {
        TypeElement given = model.errorLeavingAt(exit);
        TypeElement taken = Model.classOf(model.errorOf(model.typeAt(run)));
        return given == null
                || taken == null
                || errorTypes.variantsOf(given).stream()
                        .allMatch(variant ->
                                model.isSubclass(variant.asType(), taken.asType()) || guards.mayRuleOut(variant, exit));
    }

    private boolean isCaught(TreePath path, TreePath exit) {
        if (!(path.getParentPath().getLeaf() instanceof TryTree attempt)
                || path.getLeaf() instanceof CatchTree
                || path.getLeaf() == attempt.getFinallyBlock()) {
            return false;
        }
        for (CatchTree clause : attempt.getCatches()) {
            Tree declared = clause.getParameter().getType();
            TreePath at = new TreePath(path.getParentPath(), clause);
            for (Tree one : declared instanceof UnionTypeTree union ? union.getTypeAlternatives() : List.of(declared)) {
                TypeElement caught = Model.classOf(model.typeAt(new TreePath(at, one)));
                if (caught != null && model.isA(caught.asType(), Model.ERR_EXCEPTION)) {
                    return true;
                }
                if (caught != null && BROAD.contains(Model.nameOf(caught))) {
                    return endsIn(clause, caught, exit);
                }
            }
        }
        return false;
    }

    private boolean endsIn(CatchTree broad, TypeElement caught, TreePath exit) {
        if (Syntax.contains(
                broad,
                tree -> tree instanceof ThrowTree thrown
                        && Syntax.isNamed(
                                thrown.getExpression(),
                                broad.getParameter().getName().toString(),
                                "sneakyThrow"))) {
            return Syntax.contains(broad, tree -> Syntax.isNamed(tree, "EarlyReturn", "ErrException"));
        }
        if (!Syntax.contains(
                broad.getBlock(),
                tree -> tree instanceof ThrowTree
                        || PASSES_ON.matcher(Syntax.nameOf(tree)).matches()
                        || signalsError(tree))) {
            findings.warn(
                    exit,
                    "swallowed",
                    Syntax.nameOf(exit.getLeaf()) + "() leaves by an exception, which catch (" + caught.getSimpleName()
                            + ") swallows.",
                    "Move it out of the try, catch less, or put catch (EarlyReturn early) { throw early; } first.");
        }
        return true;
    }

    /** As {@code Mono.error(e)} does, and {@code log.error("...", e)} does not. */
    private static boolean signalsError(Tree tree) {
        return tree instanceof MethodInvocationTree call
                && Syntax.isNamed(call, "error")
                && call.getArguments().size() == 1
                && call.getArguments().get(0) instanceof IdentifierTree;
    }

    private void checkTaker(TreePath exit, @Nullable ExecutableElement method) {
        if (method != null && annotations.isRisky(method)) {
            checkFit(exit, method);
        } else if (method != null && Annotations.isEntry(method) && !annotations.isTaken(method)) {
            findings.warn(
                    exit,
                    "astray",
                    "Nothing can take this orReturn(): " + method.getSimpleName()
                            + "() is public, and neither @Risky nor a request handler.",
                    "Let it return a Result and add @Risky, or use Result.scope and its get.");
        }
    }

    private void checkFit(TreePath exit, ExecutableElement method) {
        TypeElement given = model.errorLeavingAt(exit);
        TypeElement taken = Model.classOf(model.errorOf(model.resultIn(method.getReturnType())));
        if (given == null
                || taken == null
                || model.isSubclass(given.asType(), taken.asType())
                || given.getQualifiedName().contentEquals("java.lang.Object")) {
            return;
        }
        List<TypeElement> misfits = new ArrayList<>();
        for (TypeElement variant : errorTypes.variantsOf(given)) {
            if (!errorTypes.mayFit(variant, taken.asType()) && !guards.mayRuleOut(variant, exit)) {
                misfits.add(variant);
            }
        }
        if (!misfits.isEmpty()) {
            boolean isAll = misfits.size() == errorTypes.variantsOf(given).size();
            TypeElement named = isAll ? given : misfits.get(0);
            findings.warn(
                    exit,
                    "misfit",
                    "orReturn() may leave with " + named.getSimpleName() + ", but " + method.getSimpleName()
                            + "() takes only " + taken.getSimpleName() + ".",
                    errorTypes.ways(misfits.get(0), taken.asType()) > 1
                            ? "Several @From variants lead there: choose one with mapErr."
                            : "Convert it with mapErr"
                                    + (taken.getModifiers().contains(Modifier.SEALED)
                                                    && taken.getKind() != ElementKind.ENUM
                                            ? ", or give " + taken.getSimpleName() + " a @From variant for "
                                                    + named.getSimpleName() + "."
                                            : "."));
        }
    }
}
