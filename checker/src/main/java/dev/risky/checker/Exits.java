package dev.risky.checker;

import com.sun.source.tree.CatchTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ThrowTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TryTree;
import com.sun.source.tree.UnionTypeTree;
import com.sun.source.util.TreePath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeMirror;

/** Finds the places where a method's source shows that it leaves by an exception which its proxy would make an Err. */
final class Exits {
    /**
     * One way out of a method.
     *
     * @param how the words for it in a message
     * @param thrown the class of the exception that leaves
     * @param error the error that an {@code orReturn()} or {@code unwrap()} carries, or else the exception itself
     */
    record Exit(String how, TypeElement thrown, TypeElement error) {
        boolean isEarlyReturn() {
            return Model.nameOf(thrown).equals(EARLY_RETURN);
        }
    }

    private static final String EARLY_RETURN = "dev.risky.EarlyReturn";

    private final Model model;
    private final ErrorTypes errorTypes;
    private final Callers callers;
    private final Guards guards;

    Exits(Model model, ErrorTypes errorTypes) {
        this.model = model;
        this.errorTypes = errorTypes;
        this.callers = new Callers(model);
        this.guards = new Guards(model);
    }

    /** The exits of the method that is called there, and of the helpers that it calls, which no catch stops. */
    List<Exit> through(TreePath call) {
        return through(call, new HashSet<>()).stream()
                .filter(exit -> !isCaught(call, exit))
                .toList();
    }

    private List<Exit> through(TreePath call, Set<ExecutableElement> visited) {
        ExecutableElement method = model.methodAt(call);
        TreePath declaration = method != null && visited.add(method) ? model.declarationOf(method, call) : null;
        if (declaration == null) {
            return List.of();
        }
        List<Exit> exits = new ArrayList<>();
        for (TreePath place : Syntax.find(
                declaration,
                tree -> tree instanceof ThrowTree
                        || tree instanceof MethodInvocationTree
                        || tree instanceof MemberReferenceTree)) {
            for (Exit exit : startingAt(place, visited)) {
                if (reaches(place, declaration, exit) && !isCaught(place, exit)) {
                    exits.add(exit);
                }
            }
        }
        return exits;
    }

    private List<Exit> startingAt(TreePath place, Set<ExecutableElement> visited) {
        if (place.getLeaf() instanceof ThrowTree statement) {
            TypeElement thrown = Model.classOf(model.typeAt(Syntax.inside(place, statement.getExpression())));
            return thrown == null || model.isA(thrown.asType(), Model.ERR_EXCEPTION)
                    ? List.of()
                    : List.of(new Exit("throwing " + thrown.getSimpleName(), thrown, thrown));
        }
        ExecutableElement called = model.methodAt(place);
        if (called == null || !model.isIn(called, Model.RESULT)) {
            return Syntax.isOnThis(place) ? through(place, visited) : List.of();
        }
        String name = called.getSimpleName().toString();
        TypeElement error = name.equals("orReturn") || name.equals("unwrap") ? model.errorLeavingAt(place) : null;
        if (error == null) {
            return List.of();
        }
        TypeElement thrown = model.classBeside(called, name.equals("unwrap") ? Model.ERR_EXCEPTION : EARLY_RETURN);
        return errorTypes.variantsOf(error).stream()
                .filter(variant -> !guards.mayRuleOut(variant, place))
                .map(variant -> new Exit(name + "()", thrown, variant))
                .toList();
    }

    /** Only an early return is followed out of a lambda, since {@code Result.attempt} stops any other exception. */
    private boolean reaches(TreePath place, TreePath declaration, Exit exit) {
        for (TreePath path = place; path.getLeaf() != declaration.getLeaf(); path = path.getParentPath()) {
            Tree tree = path.getLeaf();
            if (tree instanceof MethodTree) {
                return false;
            }
            if ((tree instanceof LambdaExpressionTree || tree instanceof MemberReferenceTree)
                    && !(exit.isEarlyReturn()
                            && Set.of(Callers.Way.ON, Callers.Way.SCOPE).contains(callers.of(path)))) {
                return false;
            }
        }
        return true;
    }

    private boolean isCaught(TreePath place, Exit exit) {
        for (TreePath path = place; path.getParentPath() != null; path = path.getParentPath()) {
            if (path.getParentPath().getLeaf() instanceof TryTree attempt
                    && !(path.getLeaf() instanceof CatchTree)
                    && path.getLeaf() != attempt.getFinallyBlock()) {
                for (CatchTree clause : attempt.getCatches()) {
                    if (catches(new TreePath(path.getParentPath(), clause), clause, exit.thrown())) {
                        return true;
                    }
                }
            }
        }
        return false;
    }

    private boolean catches(TreePath at, CatchTree clause, TypeElement thrown) {
        Tree declared = clause.getParameter().getType();
        for (Tree one : declared instanceof UnionTypeTree union ? union.getTypeAlternatives() : List.of(declared)) {
            TypeMirror caught = model.typeAt(new TreePath(at, one));
            if (caught == null || model.isSubclass(thrown.asType(), caught)) {
                return true;
            }
        }
        return false;
    }
}
