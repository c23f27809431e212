package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.request.RequestContextHolder;
import org.springframework.web.context.request.ServletRequestAttributes;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/** An export that fails after its first rows. */
@ExtendWith(OutputCaptureExtension.class)
class CommittedResponseTest {

    private static final List<String> WAYS =
            List.of("returned", "converted", "unwrap", "early", "callable", "stream", "route", "late-route");

    @RestController
    static class Exports {
        @GetMapping("/twin")
        public void twin(HttpServletResponse out) throws IOException {
            rows(out);
            throw new IllegalStateException("gone");
        }

        @GetMapping("/returned/{status}")
        public Result<Void, Failure> returned(@PathVariable int status, HttpServletResponse out) throws IOException {
            rows(out);
            return err(status);
        }

        @Risky
        @GetMapping("/converted/{status}")
        public Result<Void, Failure> converted(@PathVariable int status, HttpServletResponse out) throws IOException {
            rows(out);
            throw new ResponseStatusException(HttpStatus.valueOf(status), null, cause());
        }

        @GetMapping("/unwrap/{status}")
        public void unwrap(@PathVariable int status, HttpServletResponse out) throws IOException {
            rows(out);
            err(status).unwrap();
        }

        @Risky
        @GetMapping("/early/{status}")
        public Result<Void, Failure> early(@PathVariable int status, HttpServletResponse out) throws IOException {
            rows(out);
            return Result.ok(err(status).orReturn());
        }

        @GetMapping("/callable/{status}")
        public Callable<Result<Void, Failure>> callable(@PathVariable int status, HttpServletResponse out) {
            return () -> {
                rows(out);
                return err(status);
            };
        }

        @GetMapping("/stream/{status}")
        public StreamingResponseBody stream(@PathVariable int status, HttpServletResponse out) {
            return unused -> {
                rows(out);
                err(status).unwrap();
            };
        }
    }

    static class Routes {
        @Bean
        RouterFunction<ServerResponse> routes() {
            return RouterFunctions.route()
                    .GET("/route/{status}", request -> ServerResponse.ok().body(afterRows(request)))
                    .GET(
                            "/late-route/{status}",
                            request -> ServerResponse.ok()
                                    .body(new CompletableFuture<Result<Void, Failure>>()
                                            .completeOnTimeout(afterRows(request), 100, TimeUnit.MILLISECONDS)))
                    .build();
        }

        private static Result<Void, Failure> afterRows(ServerRequest request) throws IOException {
            rows(((ServletRequestAttributes) RequestContextHolder.currentRequestAttributes()).getResponse());
            return err(Integer.parseInt(request.pathVariable("status")));
        }
    }

    @RestControllerAdvice
    static class CatchAll {
        @ExceptionHandler
        String any(Exception thrown) {
            return "sorry";
        }
    }

    private static void rows(HttpServletResponse out) throws IOException {
        out.getOutputStream().print("row 1;row 2;");
        out.flushBuffer();
    }

    private static Exception cause() {
        return new IllegalStateException("the third row is lost");
    }

    private static Result<Void, Failure> err(int status) {
        return Result.err(Failure.ofStatus(status, "No more rows").withCause(cause()));
    }

    @ParameterizedTest
    @EnumSource
    void anErrDropsTheConnectionAsAnExceptionDoesAndIsLoggedOnce(Server server, CapturedOutput output) {
        try (App app = server.serve(Exports.class, Routes.class)) {
            assertBreaksOff(app, "/twin", "*/*");
            int requests = 0;
            for (String way : WAYS) {
                for (String path : List.of("/" + way + "/409", "/" + way + "/503")) {
                    for (String accept : List.of("*/*", "text/html,*/*")) {
                        assertBreaksOff(app, path, accept);
                        assertThat(StringUtils.countOccurrencesOf(output.getAll(), "the third row is lost"))
                                .as(path)
                                .isEqualTo(++requests);
                    }
                }
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void aCatchAllHandlerCannotCompleteAPartialResponse(Server server) {
        try (App app = server.serve(Exports.class, Routes.class, CatchAll.class)) {
            WAYS.forEach(way -> assertBreaksOff(app, "/" + way + "/409", "*/*"));
        }
    }

    @RestController
    static class Stalled {
        @GetMapping("/stalled")
        ResponseBodyEmitter stalled() throws IOException {
            ResponseBodyEmitter rows = new ResponseBodyEmitter(100L);
            rows.send("row 1;");
            return rows;
        }
    }

    @Test
    void aStreamThatTimesOutIsLoggedAsItIsWithoutRisky(CapturedOutput output) {
        for (String setUp : List.of(App.WITHOUT_RISKY, "risky.web.enabled=true")) {
            try (App app = App.serve(Stalled.class, setUp)) {
                int earlier = output.length();
                assertThat(app.get("/stalled").text()).isEqualTo("row 1;");
                assertThat(output.getAll().substring(earlier)).contains("WARN", "AsyncRequestTimeoutException");
            }
        }
    }

    private static void assertBreaksOff(App app, String path, String accept) {
        assertThatThrownBy(() -> app.get(path, "Accept", accept), path).hasCauseInstanceOf(IOException.class);
    }
}
