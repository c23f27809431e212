package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import dev.risky.spring.App;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.core.Ordered;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.accept.HeaderContentTypeResolver;
import org.springframework.web.reactive.result.method.annotation.ResponseBodyResultHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** An application has a result handler of its own, with the highest precedence. */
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
}
