package dev.risky.spring;

import java.io.Serializable;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;

/** Reports one or more declarations that cannot work, each with its fix. */
@Internal
public final class MisuseException extends IllegalStateException {

    private static final long serialVersionUID = 1L;

    /** Describes what is wrong with a declaration, and how to fix it. */
    public record Misuse(String fault, String fix) implements Serializable {

        /** Returns a copy whose message starts with the method through which the misuse was found. */
        public Misuse in(String method) {
            return new Misuse(method + ": " + fault, fix);
        }

        @Override
        public String toString() {
            return fault + " " + fix;
        }
    }

    @SuppressWarnings("serial")
    private final List<Misuse> misuses;

    public MisuseException(String fault, String fix) {
        this(List.of(new Misuse(fault, fix)));
    }

    public MisuseException(Collection<Misuse> misuses) {
        super(misuses.stream().map(Misuse::toString).collect(Collectors.joining("\n")));
        this.misuses = List.copyOf(misuses);
    }

    public List<Misuse> misuses() {
        return misuses;
    }

    /** Runs a check on every item, and throws one exception with all the misuses that the checks found. */
    public static <T> void checkAll(Iterable<T> items, Consumer<? super T> check) {
        Set<Misuse> found = new LinkedHashSet<>();
        for (T item : items) {
            try {
                check.accept(item);
            } catch (MisuseException misuse) {
                found.addAll(misuse.misuses);
            }
        }
        if (!found.isEmpty()) {
            throw new MisuseException(found);
        }
    }
}
