package dev.risky.spring.callers;

import dev.risky.spring.App;
import dev.risky.spring.client.RiskyWebClients;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.Wrapper;
import java.util.Set;
import org.springframework.web.reactive.function.client.WebClient;

class WebClientConformanceTest extends HttpInterfaceSuite {

    @Override
    protected String name() {
        return "HTTP interfaces on `WebClient`";
    }

    @Override
    protected Set<Shape> sentAsData() {
        return Set.of(Shape.inside(Wrapper.LIST), Shape.inside(Wrapper.FLUX));
    }

    @Override
    Object create(App app, Class<?> type, String url) {
        return app.bean(RiskyWebClients.class)
                .create(type, app.bean(WebClient.Builder.class).baseUrl(url).build());
    }
}
