package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.spring.Internal;
import java.util.Arrays;
import java.util.Set;

/**
 * Marks a {@link Failure} as another service's answer to us, which is not yet an answer to our own caller. It rides on
 * the failure's cause as a suppressed exception, so that the cause can be Spring's own, whose classes are final.
 */
@Internal
public final class Relayed extends Exception {
    private static final long serialVersionUID = 1L;

    /** These speak of our credentials, or of how we made the request. */
    private static final Set<Integer> ABOUT_US = Set.of(401, 403, 404, 405, 406, 407, 415);

    private final int status;
    private final String code;

    private Relayed(Failure failure) {
        super("Another service answered with the code " + failure.code(), null, false, false);
        this.status = failure.status();
        this.code = failure.code();
    }

    public static Failure mark(Failure failure, Throwable answer) {
        answer.addSuppressed(new Relayed(failure));
        return failure.withCause(answer);
    }

    /** The error as our caller may see it. A failure that the application gave another code or status is its own. */
    public static Object onward(Object error) {
        if (!(error instanceof Failure failure)
                || (failure.status() < 500 && !ABOUT_US.contains(failure.status()))
                || !isMarked(failure)) {
            return error;
        }
        Failure ours = HttpStatuses.failure(failure.status() == 503 || failure.status() == 504 ? failure.status() : 502)
                .withCause(failure.cause().orElseThrow());
        for (String note : failure.notes()) {
            ours = ours.withNote(note);
        }
        return failure.retryAfter().map(ours::withRetryAfter).orElse(ours);
    }

    private static boolean isMarked(Failure failure) {
        return failure.cause().stream()
                .flatMap(cause -> Arrays.stream(cause.getSuppressed()))
                .anyMatch(mark -> mark instanceof Relayed relayed
                        && relayed.status == failure.status()
                        && relayed.code.equals(failure.code()));
    }
}
