package dev.risky.spring.reactive;

import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import java.util.Map;

class WebFluxConformanceTest extends HttpConformanceSuite {

    @Override
    protected String name() {
        return "WebFlux";
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        return App.react(with(cells, Requests.class, NotFoundAdvice.class, "test.with=actuator"));
    }
}
