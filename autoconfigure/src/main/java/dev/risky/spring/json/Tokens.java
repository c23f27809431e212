package dev.risky.spring.json;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A parser of either Jackson, as far as Risky reads by hand. The two number their tokens alike. */
interface Tokens<X extends Exception> {

    int START_OBJECT = 1;
    int END_OBJECT = 2;
    int START_ARRAY = 3;
    int END_ARRAY = 4;
    int NAME = 5;

    int current();

    int next() throws X;

    String name() throws X;

    /** A decimal keeps all its digits. */
    @Nullable
    Object scalar() throws X;

    /** The value that starts at the current token, as maps, lists and scalars. */
    default @Nullable Object tree() throws X {
        if (current() == START_OBJECT) {
            Written members = new Written();
            while (next() != END_OBJECT) {
                String name = name();
                next();
                members.put(name, tree());
            }
            return members;
        }
        if (current() == START_ARRAY) {
            List<@Nullable Object> elements = new ArrayList<>();
            while (next() != END_ARRAY) {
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
