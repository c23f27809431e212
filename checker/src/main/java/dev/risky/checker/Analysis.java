package dev.risky.checker;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TaskEvent;
import com.sun.source.util.TaskListener;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.util.List;
import java.util.Objects;
import javax.lang.model.element.ModuleElement;
import javax.lang.model.element.TypeElement;
import javax.tools.Diagnostic;
import org.jspecify.annotations.Nullable;

/** Runs the checks on each top-level class, once javac knows its types and before it rewrites them. */
final class Analysis implements TaskListener {
    private static final String ERRORS = "errors";

    private final JavacTask task;
    private final Trees trees;
    private final List<String> options;
    private @Nullable List<Check> checks;

    Analysis(JavacTask task, List<String> options) {
        this.task = task;
        this.trees = Trees.instance(task);
        this.options = options;
    }

    @Override
    public void finished(TaskEvent event) {
        if (event.getKind() != TaskEvent.Kind.ANALYZE) {
            return;
        }
        CompilationUnitTree unit = event.getCompilationUnit();
        try {
            if (checks == null) {
                checks = start(unit, event.getTypeElement());
            }
            for (Tree declared : checks.isEmpty() ? List.<Tree>of() : unit.getTypeDecls()) {
                TreePath path = new TreePath(new TreePath(unit), declared);
                if (declared instanceof ClassTree && Objects.equals(trees.getElement(path), event.getTypeElement())) {
                    new Walk(checks).scan(declared, path.getParentPath());
                }
            }
        } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError fault) {
            // A note, since a warning fails a build with -Werror.
            trees.printMessage(
                    Diagnostic.Kind.NOTE, "[risky] The rest of this class was not checked: " + fault, unit, unit);
        }
    }

    private List<Check> start(CompilationUnitTree unit, TypeElement compiled) {
        if (!options.stream().allMatch(ERRORS::equals)) {
            trees.printMessage(
                    Diagnostic.Kind.MANDATORY_WARNING,
                    "[risky] The checker was given " + options + ", but its only option is '" + ERRORS + "'.",
                    unit,
                    unit);
        }
        ModuleElement module = task.getElements().getModuleOf(compiled);
        if ((module == null
                        ? task.getElements().getTypeElement(Model.RESULT)
                        : task.getElements().getTypeElement(module, Model.RESULT))
                == null) {
            return List.of();
        }
        Model model = new Model(trees, task.getElements(), task.getTypes());
        Findings findings = new Findings(
                trees, options.contains(ERRORS) ? Diagnostic.Kind.ERROR : Diagnostic.Kind.MANDATORY_WARNING);
        Annotations annotations = new Annotations(model);
        ErrorTypes errorTypes = new ErrorTypes(model);
        return List.of(
                new DroppedResults(model, findings),
                new EarlyReturns(model, annotations, errorTypes, findings),
                new TransactionCallbacks(model, findings),
                new Links(model, findings),
                new SelfCalls(model, annotations, errorTypes, findings),
                new MethodDeclarations(model, annotations, findings),
                new VariantDeclarations(model, errorTypes, findings));
    }
}
