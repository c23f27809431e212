package dev.risky.spring.json.mapping;

import dev.risky.spring.Internal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A parser of either Jackson, as far as Risky reads by hand. */
@Internal
public interface Tokens<X extends Exception> {

    /** The tokens that Risky tells apart. The four brackets have the names that both Jacksons give them. */
    enum Kind {
        START_OBJECT,
        END_OBJECT,
        START_ARRAY,
        END_ARRAY,
        NAME,
        SCALAR
    }

    Kind current();

    Kind next() throws X;

    String name() throws X;

    /** A decimal keeps all its digits. */
    @Nullable
    Object scalar() throws X;

    /** The value that starts at the current token, as maps, lists and scalars. */
    default @Nullable Object tree() throws X {
        if (current() == Kind.START_OBJECT) {
            Written members = new Written();
            while (next() != Kind.END_OBJECT) {
                String name = name();
                next();
                members.put(name, tree());
            }
            return members;
        }
        if (current() == Kind.START_ARRAY) {
            List<@Nullable Object> elements = new ArrayList<>();
            while (next() != Kind.END_ARRAY) {
                elements.add(tree());
            }
            return elements;
        }
        return scalar();
    }

    /** An object that a mapper has written, and whose members its rules are not to judge a second time. */
    final class Written extends LinkedHashMap<String, @Nullable Object> {
        private static final long serialVersionUID = 1L;
    }
}
