package dev.risky.spring.reactive;

import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import java.util.Map;

class MvcConformanceTest extends HttpConformanceSuite {

    @Override
    protected String name() {
        return "Spring MVC";
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        return App.serve(with(cells, Requests.class, NotFoundAdvice.class, "test.with=actuator"));
    }
}
