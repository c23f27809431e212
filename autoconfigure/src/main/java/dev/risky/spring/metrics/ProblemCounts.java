package dev.risky.spring.metrics;

import dev.risky.spring.Internal;
import java.util.List;

/** Provides what {@code risky.problems} has counted since start-up. */
@Internal
public interface ProblemCounts {

    List<OfRoute> byRoute();

    /** Holds the number of problems with one code that one route template has sent. */
    record OfRoute(String route, int status, String code, long count) {}
}
