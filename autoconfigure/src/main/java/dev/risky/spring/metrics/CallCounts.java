package dev.risky.spring.metrics;

import dev.risky.spring.Internal;
import java.util.List;

/** What {@code risky.calls} has counted since start-up. */
@Internal
public interface CallCounts {

    List<OfMethod> byMethod();

    /** The calls of one method, by outcome; {@code errors} breaks {@code err} down. */
    record OfMethod(String className, String method, long ok, long err, long thrown, List<OfError> errors) {}

    /** The Errs with one code. */
    record OfError(String code, boolean fault, long count) {}
}
