package dev.risky.checker;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Steps through trees. */
final class Syntax {
    private Syntax() {}

    /** The name of the method that is called or referred to; empty for any other tree. */
    static CharSequence nameOf(Tree call) {
        Tree named = call instanceof MethodInvocationTree invocation ? invocation.getMethodSelect() : call;
        if (named instanceof MemberReferenceTree reference) {
            return reference.getName();
        }
        if (named instanceof MemberSelectTree select) {
            return select.getIdentifier();
        }
        return named instanceof IdentifierTree identifier ? identifier.getName() : "";
    }

    static boolean isNamed(Tree call, String... names) {
        return Arrays.asList(names).contains(nameOf(call).toString());
    }

    /** What stands before the dot or the colons; null if nothing does. */
    static @Nullable TreePath receiverOf(TreePath call) {
        if (call.getLeaf() instanceof MemberReferenceTree reference) {
            return inside(call, reference.getQualifierExpression());
        }
        return call.getLeaf() instanceof MethodInvocationTree invocation
                        && invocation.getMethodSelect() instanceof MemberSelectTree select
                ? inside(new TreePath(call, select), select.getExpression())
                : null;
    }

    static List<TreePath> argumentsOf(TreePath call) {
        return call.getLeaf() instanceof MethodInvocationTree invocation
                ? invocation.getArguments().stream()
                        .map(argument -> inside(call, argument))
                        .toList()
                : List.of();
    }

    /** A child, without its parentheses. */
    static TreePath inside(TreePath parent, Tree child) {
        TreePath path = new TreePath(parent, child);
        return child instanceof ParenthesizedTree parenthesized ? inside(path, parenthesized.getExpression()) : path;
    }

    /** Whether the tree, or any within it, passes the test. */
    static boolean contains(Tree whole, Predicate<Tree> test) {
        boolean[] found = {false};
        new TreeScanner<@Nullable Void, @Nullable Void>() {
            @Override
            public @Nullable Void scan(@Nullable Tree tree, @Nullable Void nothing) {
                found[0] |= tree != null && test.test(tree);
                return super.scan(tree, null);
            }
        }.scan(whole, null);
        return found[0];
    }

    /** The expressions that a lambda or method gives back. */
    static List<TreePath> returnsOf(TreePath function, Tree body) {
        if (body instanceof ExpressionTree) {
            return List.of(inside(function, body));
        }
        List<TreePath> returned = new ArrayList<>();
        new TreePathScanner<@Nullable Void, @Nullable Void>() {
            @Override
            public @Nullable Void scan(@Nullable Tree tree, @Nullable Void nothing) {
                return tree instanceof LambdaExpressionTree || tree instanceof ClassTree
                        ? null
                        : super.scan(tree, null);
            }

            @Override
            public @Nullable Void visitReturn(ReturnTree statement, @Nullable Void nothing) {
                if (statement.getExpression() != null) {
                    returned.add(inside(getCurrentPath(), statement.getExpression()));
                }
                return null;
            }
        }.scan(new TreePath(function, body), null);
        return returned;
    }
}
