package dev.risky.checker;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.IfTree;
import com.sun.source.tree.InstanceOfTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.List;
import javax.lang.model.element.TypeElement;

/** Tells where the code before an {@code orReturn()} or a return may have dealt with an Err. */
final class Guards {
    private final Model model;

    Guards(Model model) {
        this.model = model;
    }

    /** Whether the Result that this call is made on may never hold the variant. */
    boolean mayRuleOut(TypeElement variant, TreePath call) {
        TreePath receiver = Syntax.receiverOf(call);
        if (receiver == null) {
            return false;
        }
        if (receiver.getLeaf() instanceof MethodInvocationTree before) {
            return (Syntax.isNamed(before, "recover") && recovers(variant, Syntax.argumentsOf(receiver)))
                    || (Syntax.isNamed(before, "recover", "map", "tap", "tapErr") && mayRuleOut(variant, receiver));
        }
        for (Tree around : call) {
            if (around instanceof MethodTree method && receiver.getLeaf() instanceof IdentifierTree variable) {
                return Syntax.contains(method, tree -> asksAbout(variable, tree) || isRecoveredInto(variable, tree));
            }
        }
        return false;
    }

    /** Whether an {@code if} in the body lets this mention of a variable be reached only with an Ok. */
    static boolean isKnownOk(TreePath mention, Tree body) {
        IdentifierTree variable = (IdentifierTree) mention.getLeaf();
        return Syntax.contains(body, tree -> {
            if (tree instanceof ConditionalExpressionTree choice) {
                return asks(choice.getCondition(), variable, "isOk")
                        ? holds(choice.getTrueExpression(), variable)
                        : asks(choice.getCondition(), variable, "isErr")
                                && holds(choice.getFalseExpression(), variable);
            }
            if (!(tree instanceof IfTree choice)) {
                return false;
            }
            Tree then = choice.getThenStatement();
            return holds(then, variable)
                    ? asks(choice.getCondition(), variable, "isOk")
                    : asks(choice.getCondition(), variable, "isErr")
                            && Syntax.contains(then, ReturnTree.class::isInstance);
        });
    }

    private static boolean asks(Tree condition, IdentifierTree variable, String question) {
        return condition instanceof ParenthesizedTree inner
                ? asks(inner.getExpression(), variable, question)
                : condition instanceof MethodInvocationTree call
                        && Syntax.isNamed(call, question)
                        && asksAbout(variable, call.getMethodSelect());
    }

    private static boolean holds(Tree branch, Tree mention) {
        return Syntax.contains(branch, tree -> tree == mention);
    }

    private boolean recovers(TypeElement variant, List<TreePath> arguments) {
        TypeElement recovered = arguments.size() == 2
                ? Model.classOf(model.argument(model.typeAt(arguments.get(0)), "java.lang.Class", 0))
                : null;
        return recovered == null || model.isSubclass(variant.asType(), recovered.asType());
    }

    private static boolean asksAbout(IdentifierTree variable, Tree tree) {
        if (tree instanceof InstanceOfTree test) {
            return is(variable, test.getExpression());
        }
        return tree instanceof MemberSelectTree select
                && is(variable, select.getExpression())
                && Syntax.isNamed(select, "isOk", "isErr", "isOkAnd", "isErrAnd");
    }

    private static boolean isRecoveredInto(IdentifierTree variable, Tree tree) {
        boolean givesItAValue = tree instanceof VariableTree declared
                ? declared.getName().equals(variable.getName())
                : tree instanceof AssignmentTree assignment && is(variable, assignment.getVariable());
        return givesItAValue && Syntax.contains(tree, part -> Syntax.isNamed(part, "recover"));
    }

    private static boolean is(IdentifierTree variable, Tree tree) {
        return tree instanceof IdentifierTree other && other.getName().equals(variable.getName());
    }
}
