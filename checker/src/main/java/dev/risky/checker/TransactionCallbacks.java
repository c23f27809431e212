package dev.risky.checker;

import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;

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
            findings.report(
                    path,
                    "commits",
                    name + "() commits when its callback returns, even an Err.",
                    isSprings
                            ? "Use Transactions.execute, which rolls an Err back."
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
        return referred != null && model.isA(referred.getReturnType(), Model.RESULT);
    }

    private boolean commitsErr(TreePath function, Tree body, List<? extends VariableTree> status) {
        boolean mayRollBack = Syntax.contains(
                body,
                tree -> Syntax.isNamed(tree, "setRollbackOnly")
                        || (tree instanceof IdentifierTree used
                                && status.stream()
                                        .anyMatch(given -> given.getName().equals(used.getName()))));
        return !mayRollBack && Syntax.returnsOf(function, body).stream().anyMatch(returned -> mayBeErr(returned, body));
    }

    private boolean mayBeErr(TreePath returned, Tree body) {
        if (returned.getLeaf() instanceof ConditionalExpressionTree choice) {
            return mayBeErr(Syntax.inside(returned, choice.getTrueExpression()), body)
                    || mayBeErr(Syntax.inside(returned, choice.getFalseExpression()), body);
        }
        ExecutableElement last = model.methodAt(returned);
        boolean isOk =
                last != null && model.isIn(last, Model.RESULT) && Syntax.isNamed(returned.getLeaf(), "ok", "recover");
        boolean mayHaveThrown =
                (returned.getLeaf() instanceof IdentifierTree || Syntax.isNamed(returned.getLeaf(), "tapErr"))
                        && Syntax.contains(
                                body,
                                tree -> tree instanceof ThrowTree
                                        || Syntax.isNamed(tree, "unwrap", "expect", "orElseThrow", "orReturn"));
        return model.isA(model.typeAt(returned), Model.RESULT) && !isOk && !mayHaveThrown;
    }
}
