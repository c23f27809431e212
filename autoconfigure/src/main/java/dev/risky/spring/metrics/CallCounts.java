package dev.risky.spring.metrics;

import dev.risky.spring.Internal;
import java.util.List;

/** Provides what {@code risky.calls} has counted since start-up. */
@Internal
public interface CallCounts {

    List<OfMethod> byMethod();

    /** Holds the calls of one method by outcome. The list {@code errors} breaks {@code err} down by code. */
    record OfMethod(String className, String method, long ok, long err, long thrown, List<OfError> errors) {}

    /** Holds the number of Errs with one code. */
    record OfError(String code, boolean fault, long count) {}
}
