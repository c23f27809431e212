package dev.risky.spring.web;

import static dev.risky.spring.web.Parts.CATS;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.supplyAsync;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import dev.risky.spring.web.Parts.Animal;
import jakarta.servlet.http.Cookie;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.MediaType;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.function.support.HandlerFunctionAdapter;

/** Each route under /result has a twin under /plain. */
class RoutesTest {

    static class Routed {
        @Bean
        RouterFunction<ServerResponse> routes() {
            RouterFunctions.Builder routes = RouterFunctions.route();
            twins(routes, "text", "é", body -> head().body(body));
            twins(
                    routes,
                    "csv",
                    "a,b",
                    body -> head().contentType(MediaType.valueOf("text/csv")).body(body));
            twins(routes, "optional", Parts.ITEM, body -> head().body(Optional.of(body)));
            twins(routes, "resource", Parts.resource(), body -> head().body(body));
            twins(routes, "future", Parts.ITEM, body -> head().body(supplyAsync(() -> body)));
            twins(routes, "async", Parts.ITEM, body -> ServerResponse.async(supplyAsync(() -> head().body(body))));
            twins(routes, "done", Parts.ITEM, body -> ServerResponse.async(completedFuture(head().body(body))));
            return routes.GET(
                            "/plain/typed",
                            request -> head().body(CATS, new ParameterizedTypeReference<List<Animal>>() {}))
                    .GET(
                            "/result/typed",
                            request -> head().body(
                                            result(request, CATS),
                                            new ParameterizedTypeReference<Result<List<Animal>, Failure>>() {}))
                    .GET(
                            "/events",
                            request -> ServerResponse.sse(events -> {
                                Result.attempt(() -> {
                                            events.send(Result.ok(1));
                                            return true;
                                        })
                                        .unwrap();
                                events.complete();
                            }))
                    .build();
        }

        private static void twins(
                RouterFunctions.Builder routes, String name, Object value, Function<Object, ServerResponse> response) {
            routes.GET("/plain/" + name, request -> response.apply(value));
            routes.GET("/result/" + name, request -> response.apply(result(request, value)));
        }

        private static <T> Result<T, Failure> result(ServerRequest request, T value) {
            return Parts.result(request.param("outcome").orElse("ok"), value);
        }

        private static ServerResponse.BodyBuilder head() {
            return ServerResponse.accepted().eTag("1").header("X-Left", "0").cookie(new Cookie("a", "1"));
        }
    }

    @ParameterizedTest
    @EnumSource
    void anOkIsThePlainBodyAndAnErrIsAProblem(Server server) {
        try (App app = server.serve(Routed.class)) {
            for (String twin : List.of("text", "csv", "optional", "resource", "future", "async", "done", "typed")) {
                for (String[] headers : new String[][] {{}, {"If-None-Match", "\"1\""}, {"Range", "bytes=1-1"}}) {
                    Reply plain = app.get("/plain/" + twin, headers);
                    assertThat(plain.status()).isLessThan(400);
                    assertThat(app.get("/result/" + twin, headers).whole())
                            .as(twin)
                            .isEqualTo(plain.whole());
                }
                Reply problem = app.get("/result/" + twin + "?outcome=refusal").isProblem(409, "conflict");
                assertThat(List.of(problem.header("X-Left"), problem.header("Set-Cookie"), problem.header("ETag")))
                        .as(twin)
                        .containsExactly("0", "a=1", "");
            }
            app.get("/result/text?outcome=refusal", "If-None-Match", "\"1\"").isProblem(409, "conflict");
            assertThat(app.get("/result/typed").text()).contains("@type");
            assertThat(app.get("/events").text()).contains("{\"ok\":1}");
        }
    }

    static class OwnAdapter extends HandlerFunctionAdapter {
        OwnAdapter() {
            setOrder(0);
        }

        @Bean
        static RouterFunction<ServerResponse> route() {
            return RouterFunctions.route()
                    .GET("/", request -> ServerResponse.ok().body(Result.err(Failure.notFound("No such cat"))))
                    .build();
        }
    }

    @Test
    void anErrIsAProblemUnderTheApplicationsOwnAdapter() {
        try (App app = App.serve(OwnAdapter.class)) {
            app.get("/").isProblem(404, "not-found");
        }
    }
}
