package dev.risky.spring.callers;

import dev.risky.spring.App;
import dev.risky.spring.client.RiskyClients;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.Wrapper;
import java.util.Set;
import org.springframework.web.client.RestClient;

class RestClientConformanceTest extends HttpInterfaceSuite {

    @Override
    protected String name() {
        return "HTTP interfaces on `RestClient`";
    }

    @Override
    protected Set<Shape> sentAsData() {
        return Set.of(Shape.inside(Wrapper.LIST));
    }

    @Override
    Object create(App app, Class<?> type, String url) {
        return app.bean(RiskyClients.class)
                .create(type, app.bean(RestClient.Builder.class).baseUrl(url).build());
    }
}
