package dev.risky;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Checks a value against many rules, and reports the broken ones. It is immutable: keep it in a constant.
 *
 * <pre>{@code
 * record Item(int quantity) {}
 * record Cart(List<Item> items) {}
 * Rules<Item> item = Rules.<Item>of().check("quantity", i -> i.quantity() > 0, "Min", "must be at least 1");
 * Rules<Cart> cart = Rules.<Cart>of().each("items", Cart::items, item);
 * Failure failure = cart.validate(new Cart(List.of(new Item(1), new Item(0)))).unwrapErr();
 * failure.violations().get(0).path(); // items[1].quantity
 * }</pre>
 *
 * <p>A null part or collection is skipped. A null value or element, or one on the way to a part, breaks the rule {@code
 * Required}. Every check runs, and one that throws a {@code NullPointerException} counts as broken.
 *
 * @param <T> the type of the value
 */
@CheckReturnValue
public final class Rules<T> {
    private interface Rule<T> {
        void apply(T value, String path, Found found);
    }

    private static final class Found {
        static final int MOST = 1000;

        final List<Violation> kept = new ArrayList<>();
        int omitted;

        @Nullable
        NullPointerException firstNull;

        /** A field that a client left out is its mistake. The exception is kept, in case the rule is at fault. */
        void note(NullPointerException missing) {
            firstNull = firstNull == null ? missing : firstNull;
        }

        void add(Violation broken, String parent) {
            if (kept.size() < MOST) {
                kept.add(broken.under(parent));
            } else if (omitted < Integer.MAX_VALUE) {
                omitted++;
            }
        }
    }

    private static final Violation REQUIRED = new Violation("", "Required", "is required");

    private final List<Rule<T>> rules;

    private Rules(List<Rule<T>> rules) {
        this.rules = rules;
    }

    /** No rules yet. */
    public static <T> Rules<T> of() {
        return new Rules<>(List.of());
    }

    /** These rules and one more, which is broken where the test fails or meets a null. The other arguments make its {@link Violation}. */
    public Rules<T> check(String path, Predicate<? super T> holds, String code, String message) {
        Violation broken = new Violation(path, code, message);
        return with((value, parent, found) -> {
            try {
                if (holds.test(value)) {
                    return;
                }
            } catch (NullPointerException missing) {
                found.note(missing);
            }
            found.add(broken, parent);
        });
    }

    /** These rules and those for a part. A null part is skipped: {@link #check} for it where it is required. A null on the way to it breaks {@code Required}. */
    public <P> Rules<T> nested(
            String path, Function<? super T, ? extends @Nullable P> part, Rules<? super P> partRules) {
        return with((value, parent, found) -> {
            P present;
            try {
                present = part.apply(value);
            } catch (NullPointerException missing) {
                found.note(missing);
                found.add(REQUIRED, Violation.join(parent, path));
                return;
            }
            if (present != null) {
                partRules.collect(present, Violation.join(parent, path), found);
            }
        });
    }

    /** These rules and those for each element. A null collection is skipped; a null element breaks {@code Required}. */
    public <P> Rules<T> each(
            String path,
            Function<? super T, ? extends @Nullable Iterable<? extends @Nullable P>> elements,
            Rules<? super P> elementRules) {
        Rule<Iterable<? extends @Nullable P>> indexed = (all, parent, found) -> {
            int index = 0;
            for (P element : all) {
                elementRules.collect(element, parent + "[" + index++ + "]", found);
            }
        };
        return nested(path, elements, new Rules<>(List.of(indexed)));
    }

    /** The value, or one {@link Failure} with the first 1,000 violations in the order of the rules, and the number of the rest. Null breaks {@code Required}. */
    public <V extends T> Result<V, Failure> validate(@Nullable V value) {
        Found found = new Found();
        collect(value, "", found);
        if (found.kept.isEmpty()) {
            return Result.ok(requireNonNull(value));
        }
        Failure failure = Failure.invalid(List.of()).withViolations(found.kept, found.omitted);
        return Result.err(found.firstNull == null ? failure : failure.withCause(found.firstNull));
    }

    private void collect(@Nullable T value, String path, Found found) {
        if (value == null) {
            found.add(REQUIRED, path);
        } else {
            rules.forEach(rule -> rule.apply(value, path, found));
        }
    }

    private Rules<T> with(Rule<T> rule) {
        List<Rule<T>> all = new ArrayList<>(rules);
        all.add(rule);
        return new Rules<>(all);
    }
}
