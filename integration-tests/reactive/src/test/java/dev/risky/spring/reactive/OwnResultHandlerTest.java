package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import dev.risky.spring.App;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.core.env.Environment;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.reactive.accept.HeaderContentTypeResolver;
import org.springframework.web.reactive.function.server.EntityResponse;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerRequest;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.reactive.function.server.support.ServerResponseResultHandler;
import org.springframework.web.reactive.result.method.annotation.ResponseBodyResultHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** An application has a result handler of its own, ordered ahead of Spring's. */
class OwnResultHandlerTest {

    /** Puts every body inside an object, as many applications do. */
    static class Envelope extends ResponseBodyResultHandler {
        Envelope(ServerCodecConfigurer codecs) {
            super(codecs.getWriters(), new HeaderContentTypeResolver());
            setOrder(Ordered.HIGHEST_PRECEDENCE);
        }

        @Override
        public Mono<Void> handleResult(ServerWebExchange exchange, HandlerResult returned) {
            Object value = returned.getReturnValue();
            Mono<?> body = value instanceof Mono<?> later ? later : Mono.just(value);
            return body.flatMap(data -> writeBody(Map.of("data", data), returned.getReturnTypeSource(), exchange));
        }
    }

    @RestController
    static class Counts {
        @GetMapping("/plain")
        Object plain() {
            return 7;
        }

        @GetMapping("/result/{found}")
        Result<Object, Trouble> result(@PathVariable boolean found) {
            return found ? Result.ok(plain()) : Result.err(Trouble.MISSING);
        }

        @GetMapping("/later/{found}")
        Mono<Result<Object, Trouble>> later(@PathVariable boolean found) {
            return Mono.just(result(found));
        }

        @GetMapping("/undeclared/{found}")
        Mono<Object> undeclared(@PathVariable boolean found) {
            return Mono.just(result(found));
        }
    }

    @Test
    void theHandlerGetsAnOksValueAndNeverAnErr() {
        try (App app = App.react(HandlersTest.OwnLoops.class, Counts.class, Envelope.class)) {
            assertThat(app.get("/plain").text()).isEqualTo("{\"data\":7}");
            for (String path : List.of("/result", "/later", "/undeclared")) {
                assertThat(app.get(path + "/true").text()).as(path).isEqualTo("{\"data\":7}");
                app.get(path + "/false").isProblem(404, "missing");
            }
        }
    }

    /** Shows in a header what it sees of a route's response, and leaves the writing to Spring. */
    record Observer(ServerResponseResultHandler writer, Environment settings) implements HandlerResultHandler, Ordered {
        @Override
        public int getOrder() {
            return settings.getRequiredProperty("observer.order", Integer.class);
        }

        @Override
        public boolean supports(HandlerResult returned) {
            return writer.supports(returned);
        }

        @Override
        public Mono<Void> handleResult(ServerWebExchange exchange, HandlerResult returned) {
            ServerResponse response = (ServerResponse) returned.getReturnValue();
            String seen = response.statusCode().value() + " "
                    + response.headers().getFirst("X-Shelf") + " " + (response instanceof EntityResponse<?>);
            exchange.getResponse().getHeaders().set("X-Seen", seen);
            return writer.handleResult(exchange, returned);
        }
    }

    static class Routes {
        @Bean
        RouterFunction<ServerResponse> routes() {
            return RouterFunctions.route()
                    .GET("/plain", request -> accepted().bodyValue(7))
                    .GET("/plain-later", request -> accepted().body(Mono.just(7), Integer.class))
                    .GET("/empty", request -> accepted().build())
                    .GET("/result/{found}", request -> accepted().bodyValue(result(request)))
                    .GET("/later/{found}", request -> accepted().body(Mono.just(result(request)), Result.class))
                    .build();
        }

        private static ServerResponse.BodyBuilder accepted() {
            return ServerResponse.accepted().header("X-Shelf", "A");
        }

        private static Result<Object, Trouble> result(ServerRequest request) {
            return new Counts().result(Boolean.parseBoolean(request.pathVariable("found")));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {Ordered.HIGHEST_PRECEDENCE, -1})
    void aHandlerOfRoutesSeesEachResponseAsItWasBuiltAndAnErrIsStillAProblem(int order) {
        try (App app =
                App.react(HandlersTest.OwnLoops.class, Routes.class, Observer.class, "observer.order=" + order)) {
            assertThat(app.get("/empty").header("X-Seen")).isEqualTo("202 A false");
            for (String path : List.of("/plain", "/plain-later", "/result/true", "/later/true")) {
                assertThat(app.get(path).header("X-Seen")).as(path).isEqualTo("202 A true");
                assertThat(app.get(path).text()).as(path).isEqualTo("7");
            }
            app.get("/result/false").isProblem(404, "missing");
            app.get("/later/false").isProblem(404, "missing");
        }
    }
}
