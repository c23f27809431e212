package dev.risky.spring.conformance;

import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

/** A bean that notes how each observation ends. An application needs Actuator to tell it. */
public final class Observations implements ObservationHandler<Observation.Context> {

    private final List<Observation.Context> stopped = new CopyOnWriteArrayList<>();

    @Override
    public boolean supportsContext(Observation.Context context) {
        return true;
    }

    @Override
    public void onStop(Observation.Context context) {
        stopped.add(context);
    }

    public void clear() {
        stopped.clear();
    }

    /** Returns, for each observation with this name that has ended since {@link #clear}, whether it had an error. */
    public List<Boolean> errors(String name) {
        return stopped.stream()
                .filter(context -> name.equals(context.getName()))
                .map(context -> context.getError() != null)
                .toList();
    }
}
