package dev.risky.checker;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreeScanner;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shows the checks each call and annotated declaration. Names, types and literals hold neither, and get no path. */
final class Walk extends TreeScanner<@Nullable Void, TreePath> {
    private final Check[] checks;

    Walk(List<Check> checks) {
        this.checks = checks.toArray(new Check[0]);
    }

    @Override
    public @Nullable Void scan(@Nullable Tree tree, TreePath parent) {
        if (tree == null) {
            return null;
        }
        Tree.Kind kind = tree.getKind();
        return switch (kind) {
            case IDENTIFIER, MODIFIERS, PRIMITIVE_TYPE, PARAMETERIZED_TYPE, STRING_LITERAL, INT_LITERAL -> null;
            default -> tree.accept(this, shown(new TreePath(parent, tree), kind));
        };
    }

    private TreePath shown(TreePath path, Tree.Kind kind) {
        Tree tree = path.getLeaf();
        switch (kind) {
            case METHOD_INVOCATION, MEMBER_REFERENCE -> called(path);
            case METHOD -> declared(path, ((MethodTree) tree).getModifiers());
            case VARIABLE -> declared(path, ((VariableTree) tree).getModifiers());
            case CLASS, RECORD, ENUM, INTERFACE, ANNOTATION_TYPE -> declared(path, ((ClassTree) tree).getModifiers());
            default -> {}
        }
        return path;
    }

    private void called(TreePath path) {
        String name = Syntax.nameOf(path.getLeaf()).toString();
        for (Check check : checks) {
            check.call(path, name);
        }
    }

    private void declared(TreePath path, ModifiersTree modifiers) {
        if (!modifiers.getAnnotations().isEmpty()) {
            for (Check check : checks) {
                check.annotated(path);
            }
        }
    }
}
