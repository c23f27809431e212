package dev.risky.spring.report;

import dev.risky.spring.Internal;

/** Hears of each fault that is logged. */
@Internal
public interface FaultListener {

    void onFault(Fault fault);

    /** Supplies the route of a fault that was logged without one, as it is on WebFlux inside a {@code @Risky} method. */
    void onRoute(Fault fault, String route);
}
