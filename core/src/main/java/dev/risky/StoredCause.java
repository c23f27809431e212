package dev.risky;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lets a {@link Failure} be serialised whatever its cause holds. */
final class StoredCause {

    /** Java serialisation recurses for each cause, and reading needs more stack than writing. */
    private static final int LONGEST_CHAIN = 100;

    private static final int MOST_CAUSES = 20;

    private static final class Trial extends ObjectOutputStream {
        Trial() throws IOException {
            super(OutputStream.nullOutputStream());
        }
    }

    private StoredCause() {}

    /** The cause itself, or else plain exceptions with the text and the stack of it and of its own causes. */
    static Throwable of(Throwable cause, ObjectOutputStream out) {
        // A cause may lead back to its Failure.
        if (out instanceof Trial) {
            return cause;
        }
        List<Throwable> chain = chainOf(cause);
        if (chain.size() > LONGEST_CHAIN) {
            return standIn(chain);
        }
        try (Trial trial = new Trial()) {
            trial.writeObject(cause);
            return cause;
        } catch (IOException | RuntimeException | StackOverflowError unwritable) {
            return standIn(chain);
        }
    }

    private static List<Throwable> chainOf(Throwable cause) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        return Stream.iterate(cause, link -> link != null && seen.add(link), Throwable::getCause)
                .toList();
    }

    /** Keeps the outermost causes and the root cause, which tells the most. */
    private static Throwable standIn(List<Throwable> chain) {
        Throwable kept = standIn(chain.get(chain.size() - 1), null);
        for (int link = Math.min(MOST_CAUSES, chain.size() - 1) - 1; link >= 0; link--) {
            kept = standIn(chain.get(link), kept);
        }
        return kept;
    }

    private static Throwable standIn(Throwable link, @Nullable Throwable cause) {
        Throwable plain = new RuntimeException(Brief.of(textOf(link)), cause);
        plain.setStackTrace(link.getStackTrace());
        return plain;
    }

    /** An exception that overrides {@code toString()}, such as a Kotlin data class, may show a hidden member there. */
    private static String textOf(Throwable cause) {
        String name = cause.getClass().getName();
        return Result.attempt(cause::getMessage)
                .toOptional()
                .map(message -> name + ": " + message)
                .orElse(name);
    }
}
