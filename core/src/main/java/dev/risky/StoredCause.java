package dev.risky;

import java.io.IOException;
import java.io.ObjectOutputStream;
import java.io.OutputStream;

/** Lets a {@link Failure} be serialised whatever its cause holds. */
final class StoredCause {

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
        try (Trial trial = new Trial()) {
            trial.writeObject(cause);
            return cause;
        } catch (IOException | RuntimeException | StackOverflowError unwritable) {
            return standIn(cause, MOST_CAUSES);
        }
    }

    private static Throwable standIn(Throwable cause, int depth) {
        Throwable next = cause.getCause();
        Throwable plain = new RuntimeException(
                Brief.of(textOf(cause)), next == null || depth == 0 ? null : standIn(next, depth - 1));
        plain.setStackTrace(cause.getStackTrace());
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
