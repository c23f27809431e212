package dev.risky.checker;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.util.Arrays;
import java.util.List;
import javax.lang.model.element.Element;
import javax.tools.Diagnostic;

/** Hands findings to javac, unless {@code @SuppressWarnings} silences them. */
final class Findings {
    private final Trees trees;
    private final Diagnostic.Kind warningKind;

    Findings(Trees trees, Diagnostic.Kind warningKind) {
        this.trees = trees;
        this.warningKind = warningKind;
    }

    /** The build goes on, unless the option {@code errors} is given. */
    void warn(TreePath at, String key, String fault, String fix) {
        report(warningKind, at, key, fault + " " + fix);
    }

    /** The build stops, so the message also says how to accept the code. */
    void error(TreePath at, String key, String fault, String fix) {
        report(
                Diagnostic.Kind.ERROR,
                at,
                key,
                fault + " " + fix + " To accept it as it is, add @SuppressWarnings(\"risky:" + key + "\").");
    }

    private void report(Diagnostic.Kind kind, TreePath at, String key, String message) {
        String name = "risky:" + key;
        if (!isSilenced(at, List.of("all", "risky", name))) {
            trees.printMessage(kind, "[" + name + "] " + message, at.getLeaf(), at.getCompilationUnit());
        }
    }

    private boolean isSilenced(TreePath at, List<String> names) {
        for (TreePath path = at; path != null; path = path.getParentPath()) {
            Tree tree = path.getLeaf();
            Element declared = tree instanceof ClassTree || tree instanceof MethodTree || tree instanceof VariableTree
                    ? trees.getElement(path)
                    : null;
            SuppressWarnings silenced = declared == null ? null : declared.getAnnotation(SuppressWarnings.class);
            if (silenced != null && Arrays.stream(silenced.value()).anyMatch(names::contains)) {
                return true;
            }
        }
        return false;
    }
}
