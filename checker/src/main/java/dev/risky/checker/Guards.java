package dev.risky.checker;

import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.InstanceOfTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;

/** Tells where the code before an {@code orReturn()} may have dealt with the Err. */
final class Guards {
    private Guards() {}

    static boolean mayRuleOutErr(TreePath exit) {
        TreePath receiver = Syntax.receiverOf(exit);
        if (receiver == null) {
            return false;
        }
        if (receiver.getLeaf() instanceof MethodInvocationTree before) {
            return Syntax.isNamed(before, "recover");
        }
        for (Tree around : exit) {
            if (around instanceof MethodTree method && receiver.getLeaf() instanceof IdentifierTree variable) {
                return Syntax.contains(method, tree -> asksAbout(variable, tree));
            }
        }
        return false;
    }

    private static boolean asksAbout(IdentifierTree variable, Tree tree) {
        if (tree instanceof InstanceOfTree test) {
            return is(variable, test.getExpression());
        }
        return tree instanceof MemberSelectTree select
                && is(variable, select.getExpression())
                && Syntax.isNamed(select, "isOk", "isErr", "isOkAnd", "isErrAnd");
    }

    private static boolean is(IdentifierTree variable, Tree tree) {
        return tree instanceof IdentifierTree other && other.getName().equals(variable.getName());
    }
}
