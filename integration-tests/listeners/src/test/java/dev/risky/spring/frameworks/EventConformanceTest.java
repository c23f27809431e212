package dev.risky.spring.frameworks;

import static org.assertj.core.api.Assertions.catchThrowable;

import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.ConformanceSuite;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.Values;
import dev.risky.spring.conformance.WayOut;
import dev.risky.spring.conformance.Wrapper;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.context.PayloadApplicationEvent;
import org.springframework.context.event.EventListener;

class EventConformanceTest extends ConformanceSuite {

    /** Notes the events that a listener's value becomes. */
    static class Published {
        final List<String> events = new CopyOnWriteArrayList<>();

        @EventListener
        void on(PayloadApplicationEvent<?> event) {
            if (!(event.getPayload() instanceof Addressed)) {
                events.add(Values.describe(event.getPayload()));
            }
        }
    }

    @Override
    protected String name() {
        return "Events";
    }

    @Override
    protected String source(Cell cell) {
        return cell.source(
                "",
                "@org.springframework.context.event.EventListener(condition = \"#to.id() == '%s'\")"
                        .formatted(cell.id()),
                Addressed.class.getName() + " to");
    }

    @Override
    protected Set<Shape> sentAsData() {
        return Set.of(Shape.inside(Wrapper.LIST));
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        return App.start(with(cells, Published.class));
    }

    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) {
        List<String> events = app.bean(Published.class).events;
        events.clear();
        Throwable thrown = catchThrowable(() -> app.context.publishEvent(new Addressed(cell.id())));
        return Map.of("reaches the publisher", thrown != null, "events", events.size(), VALUE, List.copyOf(events));
    }
}
