package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.spring.Internal;

/** Hides another service's error response from this application's clients. */
@Internal
public final class RemoteErrors {

    private RemoteErrors() {}

    /**
     * Replaces a remote Failure with a generic 502, or with a generic 503 or 504 if it had that status. Any other error
     * is returned as it is.
     */
    public static Object masked(Object error) {
        if (!(error instanceof Failure remote && remote.isRemote())) {
            return error;
        }
        boolean keepsStatus = remote.status() == 503 || remote.status() == 504;
        Failure local = HttpStatuses.failure(keepsStatus ? remote.status() : 502)
                .withNote("Another service answered " + remote.status() + " " + remote.code());
        for (String note : remote.notes()) {
            local = local.withNote(note);
        }
        local = remote.cause().map(local::withCause).orElse(local);
        return keepsStatus ? remote.retryAfter().map(local::withRetryAfter).orElse(local) : local;
    }
}
