package dev.risky.checker;

import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.ParenthesizedTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.YieldTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.TreeScanner;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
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

    /** Whether the call names {@code this} as its receiver, or names none. */
    static boolean isOnThis(TreePath call) {
        TreePath receiver = receiverOf(call);
        return receiver == null || isNamed(receiver.getLeaf(), "this");
    }

    static boolean isAssigned(TreePath variable) {
        return variable.getParentPath().getLeaf() instanceof AssignmentTree assignment
                && assignment.getVariable() == variable.getLeaf();
    }

    /** The nearest tree, from this one outwards, that passes the test; or else the whole file. */
    static TreePath around(TreePath path, Predicate<Tree> test) {
        return path.getParentPath() == null || test.test(path.getLeaf()) ? path : around(path.getParentPath(), test);
    }

    /** The trees within this one that pass the test. */
    static List<TreePath> find(TreePath whole, Predicate<Tree> test) {
        List<TreePath> found = new ArrayList<>();
        new TreePathScanner<@Nullable Void, @Nullable Void>() {
            @Override
            public @Nullable Void scan(@Nullable Tree tree, @Nullable Void nothing) {
                if (tree != null && test.test(tree)) {
                    found.add(new TreePath(getCurrentPath(), tree));
                }
                return super.scan(tree, null);
            }
        }.scan(whole, null);
        return found;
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

    /** The expressions that a conditional or a switch expression chooses from; empty for any other tree. */
    static List<TreePath> branchesOf(TreePath choice) {
        if (choice.getLeaf() instanceof ConditionalExpressionTree conditional) {
            return List.of(
                    inside(choice, conditional.getTrueExpression()), inside(choice, conditional.getFalseExpression()));
        }
        return choice.getLeaf() instanceof SwitchExpressionTree
                ? find(choice, tree -> tree instanceof YieldTree || tree instanceof CaseTree).stream()
                        .filter(branch -> around(branch, SwitchExpressionTree.class::isInstance)
                                        .getLeaf()
                                == choice.getLeaf())
                        .flatMap(branch -> Stream.ofNullable(
                                        branch.getLeaf() instanceof YieldTree yielded
                                                ? yielded.getValue()
                                                : ((CaseTree) branch.getLeaf()).getBody())
                                .filter(ExpressionTree.class::isInstance)
                                .map(value -> inside(branch, value)))
                        .toList()
                : List.of();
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
