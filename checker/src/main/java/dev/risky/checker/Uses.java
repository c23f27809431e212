package dev.risky.checker;

import com.sun.source.tree.BindingPatternTree;
import com.sun.source.tree.CaseTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.InstanceOfTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import org.jspecify.annotations.Nullable;

/** Tells what the code around a call does with the Err that the call gives. */
final class Uses {
    /** Where a variable has several uses, the last of these counts. */
    enum Use {
        /** It throws the Err on, by {@code orReturn()} or {@code unwrap()}. */
        THROWN_ON,
        RETURNED,
        UNKNOWN,
        /** It recovers from the Err, changes it, acts on it or goes on without it. */
        HANDLED
    }

    /** These operations of a future, a Mono or a stream give each Result to a function. */
    private static final Set<String> GIVE_TO_FUNCTION = Set.of("map", "flatMap", "thenApply", "thenCompose");

    private final Model model;

    Uses(Model model) {
        this.model = model;
    }

    /**
     * For a call or a method reference.
     *
     * @param error the variant in question, or null for any
     */
    Use ofCall(TreePath call, @Nullable TypeElement error) {
        return call.getLeaf() instanceof MemberReferenceTree ? ofFunction(call, error) : of(call, error);
    }

    private Use of(TreePath value, @Nullable TypeElement error) {
        TreePath parent = value.getParentPath();
        Tree tree = parent.getLeaf();
        return switch (tree.getKind()) {
            case PARENTHESIZED, CONDITIONAL_EXPRESSION -> of(parent, error);
            case MEMBER_SELECT ->
                parent.getParentPath().getLeaf() instanceof MethodInvocationTree
                        ? ofOperation(value, parent.getParentPath(), error)
                        : Use.UNKNOWN;
            case RETURN, LAMBDA_EXPRESSION -> ofReturned(value, error);
            case VARIABLE -> ofVariable(parent, error);
            case EXPRESSION_STATEMENT -> model.isA(model.typeAt(value), Model.RESULT) ? Use.HANDLED : Use.UNKNOWN;
            case INSTANCE_OF, SWITCH, SWITCH_EXPRESSION -> ofQuestion(value, parent);
            case CASE, YIELD -> of(Syntax.around(parent, SwitchExpressionTree.class::isInstance), error);
            default -> Use.UNKNOWN;
        };
    }

    private Use ofOperation(TreePath value, TreePath call, @Nullable TypeElement error) {
        ExecutableElement operation = model.methodAt(call);
        String name = Syntax.nameOf(call.getLeaf()).toString();
        if (operation == null || !model.isOperationOfResult(operation)) {
            return switch (name) {
                case "join", "get", "block", "toCompletableFuture" -> of(call, error);
                default ->
                    GIVE_TO_FUNCTION.contains(name)
                            ? ofParameter(Syntax.argumentsOf(call).get(0), error)
                            : Use.UNKNOWN;
            };
        }
        return switch (name) {
            case "orReturn", "unwrap", "expect" -> Use.THROWN_ON;
            case "map", "andThen", "filter", "tap" -> of(call, error);
            case "mapErr" -> wrapsInFromVariant(Syntax.argumentsOf(call).get(0)) ? of(call, error) : Use.HANDLED;
            case "recover" -> recovers(Syntax.argumentsOf(call), error) ? Use.HANDLED : of(call, error);
            case "isOk", "isErr", "isOkAnd", "isErrAnd", "match", "orElse" -> ofQuestion(value, call);
            case "or", "swap", "tapErr", "unwrapOr", "unwrapOrElse", "orElseThrow", "toOptional", "stream" ->
                Use.HANDLED;
            default -> Use.UNKNOWN;
        };
    }

    private Use ofReturned(TreePath value, @Nullable TypeElement error) {
        TreePath function = Syntax.around(
                value.getParentPath(), tree -> tree instanceof LambdaExpressionTree || tree instanceof MethodTree);
        if (function.getLeaf() instanceof LambdaExpressionTree) {
            return ofFunction(function, error);
        }
        return model.resultIn(model.typeAt(value)) != null ? Use.RETURNED : Use.UNKNOWN;
    }

    /** The Err that a function gives to {@code andThen} and its like becomes the Err of that call. */
    private Use ofFunction(TreePath function, @Nullable TypeElement error) {
        TreePath call = function.getParentPath();
        ExecutableElement operation = call.getLeaf() instanceof MethodInvocationTree ? model.methodAt(call) : null;
        return operation != null
                        && (model.isOperationOfResult(operation)
                                ? Syntax.isNamed(call.getLeaf(), "andThen", "orElse")
                                : GIVE_TO_FUNCTION.contains(
                                        operation.getSimpleName().toString()))
                ? of(call, error)
                : Use.UNKNOWN;
    }

    private Use ofParameter(TreePath function, @Nullable TypeElement error) {
        if (function.getLeaf() instanceof LambdaExpressionTree lambda
                && lambda.getParameters().size() == 1) {
            return ofVariable(new TreePath(function, lambda.getParameters().get(0)), error);
        }
        return function.getLeaf() instanceof MemberReferenceTree
                        && Syntax.isNamed(function.getLeaf(), "orReturn", "unwrap")
                ? Use.THROWN_ON
                : Use.UNKNOWN;
    }

    private Use ofVariable(TreePath declaration, @Nullable TypeElement error) {
        Element variable = model.elementAt(declaration);
        if (variable == null || variable.getKind() == ElementKind.FIELD) {
            return Use.UNKNOWN;
        }
        List<TreePath> mentions = model.mentionsOf(variable, declaration.getParentPath());
        if (mentions.stream().anyMatch(Syntax::isAssigned)) {
            return Use.UNKNOWN;
        }
        return mentions.stream()
                .map(mention -> of(mention, error))
                .max(Comparator.naturalOrder())
                .orElse(Use.UNKNOWN);
    }

    /**
     * Code that asks for the side may do no more than pass the Err on, as in {@code if (found.isErr()) return found}.
     * After a question for the Ok, that may come in a later statement.
     */
    private Use ofQuestion(TreePath value, TreePath question) {
        TreePath statement = Syntax.around(question, StatementTree.class::isInstance);
        boolean mayComeLater = statement.getLeaf() instanceof VariableTree
                || Syntax.isNamed(question.getLeaf(), "isOk", "isOkAnd")
                || (question.getLeaf() instanceof InstanceOfTree
                        && Syntax.contains(question.getLeaf(), tree -> Syntax.isNamed(tree, "Ok")))
                || question.getParentPath().getLeaf().getKind() == Tree.Kind.LOGICAL_COMPLEMENT;
        TreePath searched = mayComeLater ? statement.getParentPath() : statement;
        Set<String> names = new HashSet<>();
        if (Syntax.inside(value.getParentPath(), value.getLeaf()).getLeaf() instanceof IdentifierTree variable) {
            names.add(variable.getName().toString());
        }
        for (TreePath pattern : Syntax.find(statement, BindingPatternTree.class::isInstance)) {
            VariableTree bound = ((BindingPatternTree) pattern.getLeaf()).getVariable();
            if (model.isA(model.typeAt(new TreePath(pattern, bound)), Model.RESULT + ".Err")) {
                names.add(bound.getName().toString());
            }
        }
        return Syntax.contains(searched.getLeaf(), tree -> passesOn(tree, names)) ? Use.UNKNOWN : Use.HANDLED;
    }

    private static boolean passesOn(Tree tree, Set<String> variables) {
        if (tree instanceof MethodInvocationTree call && Syntax.isNamed(call, "err")) {
            return call.getArguments().stream()
                    .anyMatch(error -> error instanceof IdentifierTree
                            || Syntax.contains(error, part -> Syntax.isNamed(part, "error", "unwrapErr")));
        }
        if (tree instanceof ConditionalExpressionTree choice) {
            return keepsErr(choice.getTrueExpression(), variables) || keepsErr(choice.getFalseExpression(), variables);
        }
        if (tree instanceof ReturnTree statement) {
            return keepsErr(statement.getExpression(), variables);
        }
        if (tree instanceof CaseTree branch) {
            return keepsErr(branch.getBody(), variables);
        }
        return tree instanceof MemberReferenceTree
                ? Syntax.isNamed(tree, "err")
                : Syntax.isNamed(tree, "orReturn") && keepsErr(tree, variables);
    }

    /** Whether the expression is one of the variables, or is made from one in a way that may keep its Err. */
    private static boolean keepsErr(@Nullable Tree expression, Set<String> variables) {
        if (expression instanceof TypeCastTree cast) {
            return keepsErr(cast.getExpression(), variables);
        }
        if (expression instanceof MethodInvocationTree call) {
            return call.getArguments().stream().anyMatch(argument -> keepsErr(argument, variables))
                    || (call.getMethodSelect() instanceof MemberSelectTree select
                            && Syntax.isNamed(call, "map", "mapErr", "andThen", "filter", "tap", "orReturn")
                            && keepsErr(select.getExpression(), variables));
        }
        return expression instanceof IdentifierTree name
                && variables.contains(name.getName().toString());
    }

    /** The caller's own proxy would put an early return in the same variant. */
    private boolean wrapsInFromVariant(TreePath function) {
        TreePath made = function.getLeaf() instanceof LambdaExpressionTree lambda
                        && lambda.getBody() instanceof NewClassTree creation
                ? new TreePath(function, creation)
                : function;
        ExecutableElement constructor = model.methodAt(made);
        return constructor != null && Annotations.direct(Model.ownerOf(constructor), "From") != null;
    }

    private boolean recovers(List<TreePath> arguments, @Nullable TypeElement error) {
        if (arguments.size() == 1 || error == null) {
            return true;
        }
        TypeElement recovered = Model.classOf(model.argument(model.typeAt(arguments.get(0)), "java.lang.Class", 0));
        return recovered != null
                && (model.isSubclass(error.asType(), recovered.asType())
                        || model.isSubclass(recovered.asType(), error.asType()));
    }
}
