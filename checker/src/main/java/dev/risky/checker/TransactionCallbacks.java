package dev.risky.checker;

import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeMirror;

/** Finds a callback whose transaction would commit the Err that it returns. */
final class TransactionCallbacks implements Check {
    private static final Set<String> TAKE_A_CALLBACK = Set.of("execute", "transactionResult", "transactionResultAsync");

    private final Model model;
    private final Findings findings;

    TransactionCallbacks(Model model, Findings findings) {
        this.model = model;
        this.findings = findings;
    }

    @Override
    public void call(TreePath path, String name) {
        ExecutableElement method = TAKE_A_CALLBACK.contains(name) ? model.methodAt(path) : null;
        if (method == null) {
            return;
        }
        boolean isSprings = model.isIn(method, "org.springframework.transaction.support.TransactionOperations");
        boolean isJooqs = model.isIn(method, "org.jooq.DSLContext") && !name.equals("execute");
        if ((isSprings || isJooqs)
                && Syntax.argumentsOf(path).stream().anyMatch(callback -> commitsErr(callback, isSprings))) {
            findings.error(
                    path,
                    "commits",
                    name + "() commits when its callback returns, even an Err."
                            + (isSprings
                                    ? " Only Boot's own TransactionTemplate bean rolls an Err back, and the compiler"
                                            + " cannot tell that bean from a template made by hand."
                                    : ""),
                    isSprings
                            ? "Use Transactions.execute, which rolls back with any template."
                            : "End the callback with unwrap(), or use a @Transactional method.");
        }
    }

    private boolean commitsErr(TreePath callback, boolean isGivenStatus) {
        if (callback.getLeaf() instanceof LambdaExpressionTree lambda) {
            return commitsErr(callback, lambda.getBody(), isGivenStatus ? lambda.getParameters() : List.of());
        }
        if (callback.getLeaf() instanceof NewClassTree creation && creation.getClassBody() != null) {
            TreePath body = new TreePath(callback, creation.getClassBody());
            return creation.getClassBody().getMembers().stream()
                    .anyMatch(member -> member instanceof MethodTree method
                            && Set.of("doInTransaction", "run")
                                    .contains(method.getName().toString())
                            && commitsErr(
                                    new TreePath(body, method),
                                    method.getBody(),
                                    isGivenStatus ? method.getParameters() : List.of()));
        }
        // A method that is given the status may set it to roll back.
        ExecutableElement referred =
                callback.getLeaf() instanceof MemberReferenceTree && !isGivenStatus ? model.methodAt(callback) : null;
        return referred != null
                && model.isA(referred.getReturnType(), Model.RESULT)
                && mayReturnErr(referred, callback, new HashSet<>());
    }

    private boolean commitsErr(TreePath function, Tree body, List<? extends VariableTree> status) {
        boolean mayRollBack = Syntax.contains(
                body,
                tree -> Syntax.isNamed(tree, "setRollbackOnly", "rollback")
                        || (tree instanceof IdentifierTree used
                                && status.stream()
                                        .anyMatch(given -> given.getName().equals(used.getName()))));
        return !mayRollBack && returnsErr(function, body, new HashSet<>());
    }

    private boolean returnsErr(TreePath function, Tree body, Set<ExecutableElement> visited) {
        return Syntax.returnsOf(function, body).stream().anyMatch(returned -> mayBeErr(returned, body, visited));
    }

    /** A helper in the same class may return only Oks, and throw for the rest. */
    private boolean mayReturnErr(ExecutableElement method, TreePath call, Set<ExecutableElement> visited) {
        TreePath declaration = Syntax.isOnThis(call) ? model.declarationOf(method, call) : null;
        return declaration == null
                || (visited.add(method)
                        && returnsErr(declaration, ((MethodTree) declaration.getLeaf()).getBody(), visited));
    }

    private boolean mayBeErr(TreePath value, Tree body, Set<ExecutableElement> visited) {
        TypeMirror type = model.typeAt(value);
        if (!model.isA(type, Model.RESULT) || model.isA(type, Model.RESULT + ".Ok")) {
            return false;
        }
        List<TreePath> branches = Syntax.branchesOf(value);
        if (!branches.isEmpty()) {
            return branches.stream().anyMatch(branch -> mayBeErr(branch, body, visited));
        }
        if (value.getLeaf() instanceof IdentifierTree) {
            TreePath first = model.valueOf(value);
            return !mayThrow(body)
                    && !Guards.isKnownOk(value, body)
                    && (first == null || mayBeErr(first, body, visited));
        }
        ExecutableElement last = value.getLeaf() instanceof MethodInvocationTree ? model.methodAt(value) : null;
        if (last == null || !model.isIn(last, Model.RESULT)) {
            return last == null || mayReturnErr(last, value, visited);
        }
        TreePath receiver = Syntax.receiverOf(value);
        return switch (last.getSimpleName().toString()) {
            case "ok", "recover" -> false;
            case "map", "tap" -> receiver == null || mayBeErr(receiver, body, visited);
            case "tapErr", "mapErr" ->
                !mayThrow(Syntax.argumentsOf(value).get(0).getLeaf())
                        && (receiver == null || mayBeErr(receiver, body, visited));
            case "or" -> mayBeErr(Syntax.argumentsOf(value).get(0), body, visited);
            case "orElse" -> givesErr(Syntax.argumentsOf(value).get(0), visited);
            case "andThen" ->
                receiver == null
                        || mayBeErr(receiver, body, visited)
                        || givesErr(Syntax.argumentsOf(value).get(0), visited);
            default -> true;
        };
    }

    private boolean givesErr(TreePath function, Set<ExecutableElement> visited) {
        if (function.getLeaf() instanceof LambdaExpressionTree lambda) {
            return returnsErr(function, lambda.getBody(), visited);
        }
        ExecutableElement referred = model.methodAt(function);
        return referred == null || mayReturnErr(referred, function, visited);
    }

    private static boolean mayThrow(Tree code) {
        return Syntax.contains(
                code,
                tree -> tree instanceof ThrowTree
                        || Syntax.isNamed(tree, "unwrap", "expect", "orElseThrow", "orReturn"));
    }
}
