package dev.risky.checker;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;
import org.jspecify.annotations.Nullable;

/** Finds a Result that nobody can look at any more. */
final class DroppedResults implements Check {
    /** After one of these, the Err has been seen. */
    private static final Set<String> LOOKS = Set.of(
            "tapErr",
            "recover",
            "whenComplete",
            "whenCompleteAsync",
            "handle",
            "handleAsync",
            "doOnNext",
            "doOnSuccess",
            "doOnEach",
            "delayUntil");

    /** These give no Err but their receiver's. */
    private static final Set<String> PASSES = Set.of(
            "tap",
            "map",
            "mapErr",
            "join",
            "get",
            "getNow",
            "block",
            "toCompletableFuture",
            "orTimeout",
            "completeOnTimeout",
            "exceptionally",
            "toFuture",
            "timeout",
            "retry",
            "retryWhen",
            "subscribeOn",
            "publishOn",
            "contextWrite",
            "doOnError",
            "doOnSubscribe",
            "doFinally",
            "onErrorMap",
            "log");

    /** These wait for a Mono, a Flux or a future, and go on without its value. */
    private static final Set<String> IGNORE_RECEIVER = Set.of(
            "then",
            "thenReturn",
            "thenMany",
            "thenEmpty",
            "thenRun",
            "thenRunAsync",
            "ignoreElement",
            "ignoreElements");

    /** These static methods do the same with each of their arguments. */
    private static final Set<String> IGNORE_ARGUMENTS = Set.of("when", "whenDelayError", "allOf");

    private final Model model;
    private final Findings findings;

    DroppedResults(Model model, Findings findings) {
        this.model = model;
        this.findings = findings;
    }

    @Override
    public void call(TreePath path, String name) {
        if (isDiscarded(path) && isNew(path) && !isExpectedToThrow(path)) {
            findings.warn(
                    path,
                    "dropped",
                    "The Result of " + name + "() is dropped, and its Err with it.",
                    "Return it, call orReturn() or unwrap() on it, or end with tapErr.");
        } else if ((IGNORE_RECEIVER.contains(name) || IGNORE_ARGUMENTS.contains(name)) && ignoresResult(path, name)) {
            findings.warn(
                    path,
                    "dropped",
                    name + "() ignores the Result that it waits for, so the chain goes on after an Err.",
                    "Unwrap it first, as with map(Result::unwrap) or thenApply(Result::unwrap), or look at its Err.");
        }
    }

    private boolean ignoresResult(TreePath call, String name) {
        ExecutableElement method = model.methodAt(call);
        if (method == null
                || !(model.isInPackage(method, "reactor.core.publisher")
                        || model.isIn(method, "java.util.concurrent.CompletionStage"))) {
            return false;
        }
        return (IGNORE_ARGUMENTS.contains(name)
                        ? Syntax.argumentsOf(call).stream()
                        : Stream.ofNullable(Syntax.receiverOf(call)))
                .anyMatch(awaited -> givesResults(model.typeAt(awaited)) && (isNew(awaited) || isOnlyUse(awaited)));
    }

    /** Whether it names a variable that nothing else reads. After {@code allOf(a, b)}, code usually joins each future. */
    private boolean isOnlyUse(TreePath awaited) {
        Element variable = awaited.getLeaf() instanceof IdentifierTree ? model.elementAt(awaited) : null;
        if (variable == null
                || model.mentionsOf(variable, Syntax.around(awaited, ClassTree.class::isInstance))
                                .size()
                        > 1) {
            return false;
        }
        // Whoever passed a future can still read it, but a Mono gives its value only to its subscriber.
        return variable.getKind() == ElementKind.PARAMETER
                ? model.isA(variable.asType(), Model.MONO)
                : isNew(model.valueOf(awaited));
    }

    private boolean givesResults(@Nullable TypeMirror type) {
        return model.givesResult(type) || model.isA(model.argument(type, Model.FLUX, 0), Model.RESULT);
    }

    private boolean isDiscarded(TreePath call) {
        if (call.getLeaf() instanceof MemberReferenceTree) {
            ExecutableElement method = model.methodAt(call);
            return method != null && model.givesResult(method.getReturnType()) && model.returnsNothing(call);
        }
        Tree parent = call.getParentPath().getLeaf();
        return (parent instanceof ExpressionStatementTree || parent instanceof LambdaExpressionTree)
                && model.givesResult(model.typeAt(call))
                && (parent instanceof ExpressionStatementTree || model.returnsNothing(call.getParentPath()));
    }

    /** Whether the call may give an Err that no one else holds or has seen. */
    private boolean isNew(@Nullable TreePath call) {
        ExecutableElement method = model.methodAt(call);
        if (call == null || method == null) {
            return false;
        }
        TreePath receiver = Syntax.receiverOf(call);
        if (isOnResult(call, method)) {
            return passes(method) ? isNew(receiver) : !isSeen(call);
        }
        if (model.isIn(method, "dev.risky.Combine")) {
            return Syntax.argumentsOf(call).stream()
                    .anyMatch(part -> model.givesResult(model.typeAt(part)) && isNew(part));
        }
        if (callsBackOnlySeen(call)) {
            return false;
        }
        ExecutableElement before = model.methodAt(receiver);
        if (before != null && model.isInPackage(before, "org.mockito")) {
            return false;
        }
        return method.getReturnType().getKind() == TypeKind.TYPEVAR
                ? method.getModifiers().contains(Modifier.ABSTRACT)
                        && Model.ownerOf(method).getAnnotation(FunctionalInterface.class) != null
                        && !takesResult(call, method)
                        && !takesCallback(call)
                : !takesResult(call, method);
    }

    /** Whether the expression itself shows that it is an Ok, or that its Err was looked at. */
    private boolean isSeen(@Nullable TreePath given) {
        if (given != null && given.getLeaf() instanceof ConditionalExpressionTree choice) {
            return isSeen(Syntax.inside(given, choice.getTrueExpression()))
                    && isSeen(Syntax.inside(given, choice.getFalseExpression()));
        }
        ExecutableElement method = model.methodAt(given);
        if (given == null || method == null) {
            return false;
        }
        String name = method.getSimpleName().toString();
        if (!isOnResult(given, method)) {
            return (name.equals("ok") && model.isIn(method, Model.RESULT)) || callsBackOnlySeen(given);
        }
        if (LOOKS.contains(name)) {
            return !recoversOnlySome(method);
        }
        if (passes(method)) {
            return isSeen(Syntax.receiverOf(given));
        }
        return callsBackOnlySeen(given) && !(name.equals("andThen") && isNew(Syntax.receiverOf(given)));
    }

    /** Whether it is given a lambda, such as a task, that deals with each Err itself. */
    private boolean callsBackOnlySeen(TreePath call) {
        for (TreePath argument : Syntax.argumentsOf(call)) {
            if (argument.getLeaf() instanceof LambdaExpressionTree lambda) {
                List<TreePath> returned = Syntax.returnsOf(argument, lambda.getBody());
                if (!returned.isEmpty() && returned.stream().allMatch(this::isSeen) && !makesErrOf(lambda, call)) {
                    return true;
                }
            }
        }
        return false;
    }

    /** Whether the call turns what the lambda throws, or leaves with, into its own Err. */
    private boolean makesErrOf(LambdaExpressionTree lambda, TreePath call) {
        ExecutableElement method = model.methodAt(call);
        return method != null
                && (model.isIn(method, "dev.risky.concurrent.Retry")
                        ? Syntax.contains(lambda, tree -> Syntax.isNamed(tree, "orReturn"))
                        : model.isIn(method, Model.RESULT) && Syntax.isNamed(call.getLeaf(), "scope", "attempt"));
    }

    private boolean isOnResult(TreePath call, ExecutableElement method) {
        return !method.getModifiers().contains(Modifier.STATIC) && givesResults(model.typeAt(Syntax.receiverOf(call)));
    }

    /** The {@code map} of a Mono or a Flux is given the whole Result, and so may look at the Err. */
    private boolean passes(ExecutableElement method) {
        String name = method.getSimpleName().toString();
        return PASSES.contains(name) && (!name.equals("map") || model.isOperationOfResult(method));
    }

    private static boolean recoversOnlySome(ExecutableElement method) {
        return method.getSimpleName().contentEquals("recover")
                && method.getParameters().size() > 1;
    }

    private boolean takesResult(TreePath call, ExecutableElement method) {
        return Syntax.argumentsOf(call).stream().map(model::typeAt).anyMatch(model::givesResult)
                || method.getParameters().stream().map(Element::asType).anyMatch(model::givesResult);
    }

    private static boolean takesCallback(TreePath call) {
        return Syntax.argumentsOf(call).stream()
                .anyMatch(argument -> argument.getLeaf() instanceof LambdaExpressionTree);
    }

    /** In a test's {@code assertThrows}, or before its {@code fail}. */
    private boolean isExpectedToThrow(TreePath call) {
        TreePath statement = call.getParentPath();
        if (statement.getParentPath().getLeaf() instanceof BlockTree block
                && block.getStatements().stream()
                        .dropWhile(other -> other != statement.getLeaf())
                        .skip(1)
                        .limit(1)
                        .anyMatch(next -> next instanceof ExpressionStatementTree line
                                && Syntax.nameOf(line.getExpression())
                                        .toString()
                                        .matches("fail(Because\\w+)?|shouldHaveThrown"))) {
            return true;
        }
        for (TreePath path = call; !(path.getLeaf() instanceof ClassTree); path = path.getParentPath()) {
            if (path.getLeaf() instanceof LambdaExpressionTree || path.getLeaf() instanceof MemberReferenceTree) {
                TypeElement type = Model.classOf(model.typeAt(path));
                return type != null
                        && Model.nameOf(type)
                                .matches(
                                        "org\\.(junit|assertj|testng)\\..*\\.(Executable|Throwing(Callable|Runnable))");
            }
        }
        return false;
    }
}
