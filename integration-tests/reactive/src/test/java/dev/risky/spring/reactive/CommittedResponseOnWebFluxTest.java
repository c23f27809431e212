package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** An export that fails after its first rows. */
@ExtendWith(OutputCaptureExtension.class)
class CommittedResponseOnWebFluxTest {

    private static final List<String> WAYS = List.of("returned", "converted", "unwrap", "early", "stream", "route");

    @RestController
    static class Exports {
        @GetMapping("/twin")
        public Mono<Void> twin(ServerHttpResponse out) {
            return rows(out).then(Mono.error(new IllegalStateException("gone")));
        }

        @GetMapping("/returned/{status}")
        public Mono<Result<String, Failure>> returned(@PathVariable int status, ServerHttpResponse out) {
            return rows(out).thenReturn(err(status));
        }

        @Risky
        @GetMapping("/converted/{status}")
        public Mono<Result<String, Failure>> converted(@PathVariable int status, ServerHttpResponse out) {
            return rows(out).then(Mono.error(new ResponseStatusException(HttpStatus.valueOf(status), null, cause())));
        }

        @GetMapping("/unwrap/{status}")
        public Mono<String> unwrap(@PathVariable int status, ServerHttpResponse out) {
            return rows(out).then(Mono.fromSupplier(() -> err(status).unwrap()));
        }

        @Risky
        @GetMapping("/early/{status}")
        public Mono<Result<String, Failure>> early(@PathVariable int status, ServerHttpResponse out) {
            return rows(out).then(Mono.fromSupplier(() -> Result.ok(err(status).orReturn())));
        }

        @GetMapping("/stream/{status}")
        public Flux<String> stream(@PathVariable int status) {
            return Flux.just("row 1;")
                    .concatWith(Mono.delay(Duration.ofMillis(50))
                            .map(late -> err(status).unwrap()));
        }
    }

    static class Routes {
        @Bean
        RouterFunction<ServerResponse> routes() {
            return RouterFunctions.route()
                    .GET(
                            "/route/{status}",
                            request -> rows(request.exchange().getResponse())
                                    .then(ServerResponse.ok()
                                            .bodyValue(err(Integer.parseInt(request.pathVariable("status"))))))
                    .build();
        }
    }

    @RestControllerAdvice
    static class CatchAll {
        @ExceptionHandler
        Mono<Void> any(Exception thrown) {
            return Mono.empty();
        }
    }

    private static Mono<Void> rows(ServerHttpResponse out) {
        return out.writeAndFlushWith(Flux.just(Flux.just(out.bufferFactory().wrap(new byte[] {'1', ';'}))));
    }

    private static Exception cause() {
        return new IllegalStateException("the third row is lost");
    }

    private static Result<String, Failure> err(int status) {
        return Result.err(Failure.ofStatus(status, "No more rows").withCause(cause()));
    }

    @Test
    void anErrDropsTheConnectionAsAnExceptionDoesAndIsLoggedOnce(CapturedOutput output) {
        try (App app = App.react(Exports.class, Routes.class)) {
            assertBreaksOff(app, "/twin");
            int requests = 0;
            for (String way : WAYS) {
                for (String path : List.of("/" + way + "/409", "/" + way + "/503")) {
                    assertBreaksOff(app, path);
                    assertThat(StringUtils.countOccurrencesOf(output.getAll(), "the third row is lost"))
                            .as(path)
                            .isEqualTo(++requests);
                }
            }
        }
    }

    @Test
    void aCatchAllHandlerCannotCompleteAPartialResponse() {
        try (App app = App.react(Exports.class, Routes.class, CatchAll.class)) {
            WAYS.forEach(way -> assertBreaksOff(app, "/" + way + "/409"));
        }
    }

    private static void assertBreaksOff(App app, String path) {
        assertThatThrownBy(() -> app.get(path), path).hasCauseInstanceOf(IOException.class);
    }
}
