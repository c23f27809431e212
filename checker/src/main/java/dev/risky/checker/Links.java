package dev.risky.checker;

import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.TreePath;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;

/** Finds a link to a handler that returns a bare Result. A link builder proxies the return type, which fails for a sealed one. */
final class Links implements Check {

    private static final Set<String> FACTORIES = Set.of("methodOn", "on", "controller");
    private static final Set<String> BUILDERS = Set.of(
            "org.springframework.hateoas.server.core.DummyInvocationUtils",
            "org.springframework.hateoas.server.mvc.WebMvcLinkBuilder",
            "org.springframework.hateoas.server.reactive.WebFluxLinkBuilder",
            "org.springframework.web.servlet.mvc.method.annotation.MvcUriComponentsBuilder");

    private final Model model;
    private final Findings findings;

    Links(Model model, Findings findings) {
        this.model = model;
        this.findings = findings;
    }

    @Override
    public void call(TreePath path, String name) {
        ExecutableElement factory = FACTORIES.contains(name) ? model.methodAt(path) : null;
        if (factory == null || !BUILDERS.contains(Model.nameOf(Model.ownerOf(factory)))) {
            return;
        }
        TreePath parent = path.getParentPath();
        Element variable = parent.getLeaf() instanceof VariableTree ? model.elementAt(parent) : null;
        for (TreePath proxy : variable == null ? List.of(path) : model.mentionsOf(variable, parent.getParentPath())) {
            TreePath selected = proxy.getParentPath();
            ExecutableElement handler =
                    selected.getLeaf() instanceof MemberSelectTree ? model.methodAt(selected) : null;
            if (handler != null && model.isA(handler.getReturnType(), Model.RESULT)) {
                findings.error(
                        selected,
                        "link",
                        name + "() cannot make a proxy of the Result that " + handler.getSimpleName()
                                + "() returns, so this link fails at run time.",
                        "Let the handler return ResponseEntity<Result<T, E>>, or link by its name with linkTo(Method, ...) or fromMethodName.");
            }
        }
    }
}
