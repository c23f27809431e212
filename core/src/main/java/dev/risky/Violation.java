package dev.risky;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;

/**
 * One broken rule.
 *
 * <pre>{@code
 * new Violation("items[0].quantity", "Min", "must be at least 1").path(); // items[0].quantity
 * }</pre>
 *
 * @param path where the rule is broken, in Java property names; empty for the whole object. An index or a map key
 *     stands in brackets, where a backslash escapes {@code ]} and itself
 * @param code the name of the rule, for programs
 * @param message what is wrong, for people; clients see it, so leave the rejected value out
 */
public record Violation(String path, String code, String message) implements Serializable {

    /** Refuses nulls. */
    public Violation {
        requireNonNull(path, "A Violation needs a path. Use \"\" for the whole object.");
        requireNonNull(code, "A Violation needs a code that names its rule.");
        requireNonNull(message, "A Violation needs a message.");
    }

    /** The same violation, in an object that lies at this path. */
    Violation under(String parent) {
        return new Violation(join(parent, path), code, message);
    }

    static String join(String parent, String child) {
        return parent.isEmpty() || child.isEmpty() || child.startsWith("[") ? parent + child : parent + "." + child;
    }
}
