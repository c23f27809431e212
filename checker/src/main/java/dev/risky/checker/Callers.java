package dev.risky.checker;

import com.sun.source.tree.ExpressionStatementTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.util.TreePath;
import java.util.List;
import javax.lang.model.element.ExecutableElement;

/** Tells where the exception of a lambda goes, from the call that the lambda is given to. */
final class Callers {
    enum Way {
        /** On to the code around it. */
        ON,
        /** Into a future that the code around it keeps. */
        FUTURE,
        SCOPE,
        OTHER_THREAD,
        RETRY,
        UNKNOWN
    }

    private static final List<String> AT_ONCE = List.of(
            "java.util.stream.BaseStream",
            "java.util.stream.Collectors",
            "java.util.Optional",
            "java.lang.Iterable",
            "java.util.Map",
            Model.RESULT,
            "dev.risky.Results",
            "dev.risky.Combine",
            "dev.risky.spring.transaction.Transactions",
            "org.springframework.transaction.support.TransactionOperations");

    private static final List<String> ELSEWHERE = List.of(
            "java.util.concurrent.Executor",
            "java.util.concurrent.CompletionService",
            "java.util.Timer",
            "java.lang.Thread",
            "java.lang.Thread.Builder",
            "dev.risky.concurrent.TaskQueue",
            "org.springframework.scheduling.TaskScheduler");

    private final Model model;

    Callers(Model model) {
        this.model = model;
    }

    /** For a lambda, a method reference or the creation of an anonymous class. */
    Way of(TreePath function) {
        TreePath call = function.getParentPath();
        while (call.getLeaf() instanceof TypeCastTree || call.getLeaf() instanceof ParenthesizedTree) {
            call = call.getParentPath();
        }
        boolean isCreation = call.getLeaf() instanceof NewClassTree;
        ExecutableElement method =
                isCreation || call.getLeaf() instanceof MethodInvocationTree ? model.methodAt(call) : null;
        if (method == null) {
            return Way.UNKNOWN;
        }
        String name = method.getSimpleName().toString();
        if (model.isIn(method, "dev.risky.concurrent.Retry") && name.equals("run")) {
            return Way.RETRY;
        }
        if (isCreation) {
            return model.isIn(method, "java.lang.Thread") ? Way.OTHER_THREAD : Way.UNKNOWN;
        }
        if (isInAny(method, ELSEWHERE)
                || (model.isIn(method, "java.util.concurrent.CompletionStage")
                        && (name.endsWith("Async") || name.equals("supply")))) {
            return call.getParentPath().getLeaf() instanceof ExpressionStatementTree
                            || !model.isA(method.getReturnType(), "java.util.concurrent.Future")
                    ? Way.OTHER_THREAD
                    : Way.FUTURE;
        }
        if (model.isIn(method, Model.RESULT) && name.equals("scope")) {
            return Way.SCOPE;
        }
        return isInAny(method, AT_ONCE) ? Way.ON : Way.UNKNOWN;
    }

    private boolean isInAny(ExecutableElement method, List<String> classNames) {
        return classNames.stream().anyMatch(name -> model.isIn(method, name));
    }
}
