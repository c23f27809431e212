package dev.risky.spring.json.mapping;

import dev.risky.spring.Internal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Adapts the parser of either Jackson version, for the parts of the format that Risky reads token by token. */
@Internal
public interface Tokens<X extends Exception> {

    /** Lists the tokens that Risky tells apart. */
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

    /** Returns the current scalar. A decimal keeps all its digits. */
    @Nullable
    Object scalar() throws X;

    /** Reads the value that starts at the current token as maps, lists and scalars. */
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

    /** Marks an object that a mapper has already written, so that the mapper's rules are not applied to it again. */
    final class Written extends LinkedHashMap<String, @Nullable Object> {
        private static final long serialVersionUID = 1L;
    }
}
