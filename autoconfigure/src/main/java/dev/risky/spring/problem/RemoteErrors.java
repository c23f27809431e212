package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.spring.Internal;

/** Keeps another service's answer from our own caller. */
@Internal
public final class RemoteErrors {

    private RemoteErrors() {}

    /** A remote failure becomes a 502, or a bare 503 or 504. Any other error stays as it is. */
    public static Object masked(Object error) {
        if (!(error instanceof Failure remote && remote.isRemote())) {
            return error;
        }
        boolean keepsStatus = remote.status() == 503 || remote.status() == 504;
        Failure ours = HttpStatuses.failure(keepsStatus ? remote.status() : 502)
                .withNote("Another service answered " + remote.status() + " " + remote.code());
        for (String note : remote.notes()) {
            ours = ours.withNote(note);
        }
        ours = remote.cause().map(ours::withCause).orElse(ours);
        return keepsStatus ? remote.retryAfter().map(ours::withRetryAfter).orElse(ours) : ours;
    }
}
