package dev.risky.checker;

import com.sun.source.util.TreePath;

/** One kind of finding. Where it is not sure, it says nothing. */
interface Check {
    /** For each method call and method reference, with the method's name. */
    default void call(TreePath path, String name) {}

    /** For each class, method and variable that has an annotation. */
    default void annotated(TreePath path) {}
}
