package dev.risky.checker;

import com.sun.source.tree.Tree;
import com.sun.source.util.TreePath;
import java.util.Collections;
import java.util.stream.StreamSupport;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;

/** Finds a call that skips the proxy which the method's annotations need. */
final class SelfCalls implements Check {
    private final Model model;
    private final Annotations annotations;
    private final Findings findings;

    SelfCalls(Model model, Annotations annotations, Findings findings) {
        this.model = model;
        this.annotations = annotations;
        this.findings = findings;
    }

    @Override
    public void call(TreePath path, String name) {
        TreePath receiver = Syntax.receiverOf(path);
        ExecutableElement method =
                receiver == null || Syntax.isNamed(receiver.getLeaf(), "this") ? model.methodAt(path) : null;
        if (method == null
                || method.getKind() != ElementKind.METHOD
                || !Annotations.isReachable(method)
                || model.resultIn(method.getReturnType()) == null
                || isInInterface(path)) {
            return;
        }
        boolean isRisky = annotations.isRisky(method);
        if (isRisky || !Collections.disjoint(annotations.onMethod(method), Annotations.TAPS)) {
            findings.report(
                    path,
                    "self-call",
                    "A call on this skips the proxy, so " + name + "() gets no "
                            + (isRisky ? "conversion, count or tap." : "tap."),
                    "Move it to another bean, or call a private helper from both.");
        }
    }

    /** In a repository or a client, the {@code this} of a default method is the proxy. */
    private static boolean isInInterface(TreePath path) {
        return StreamSupport.stream(path.spliterator(), false).anyMatch(tree -> tree.getKind() == Tree.Kind.INTERFACE);
    }
}
