package dev.risky.spring.reactive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.spring.App;
import dev.risky.spring.Reply;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.ZeroCopyHttpOutputMessage;
import org.springframework.http.codec.ServerSentEvent;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.header.HeaderWriterFilter;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.stereotype.Controller;
import org.springframework.ui.Model;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** An application that uses nothing of Risky's sends the same status, headers and bytes with and without it, on both stacks. */
class HttpBystanderTest {

    private static final Item ITEM = new Item("é", 1);
    private static final String[] USER = {"Authorization", "Basic dTpw"};

    @TempDir
    static Path site;

    private static Twins mvc;
    private static Twins flux;

    record Item(String name, int count) {}

    private record Twins(App withRisky, App without) {
        static Twins start(Function<Object[], App> server, Class<?>... stack) {
            List<Object> parts = List.of(
                    Api.class,
                    Pages.class,
                    Advice.class,
                    "test.with=security,thymeleaf",
                    "spring.thymeleaf.prefix=" + site.toUri(),
                    "spring.web.resources.static-locations=" + site.toUri(),
                    "spring.security.user.name=u",
                    "spring.security.user.password=p");
            Function<String, App> start = setUp -> server.apply(Stream.of(parts, List.of(stack), List.of(setUp))
                    .flatMap(List::stream)
                    .toArray());
            return new Twins(start.apply("risky.web.enabled=true"), start.apply(App.WITHOUT_RISKY));
        }

        void answerTheSame(int status, Function<App, Reply> request) {
            assertThat(seen(withRisky, request))
                    .isEqualTo(seen(without, request))
                    .startsWith(status + " ");
        }

        private static String seen(App app, Function<App, Reply> request) {
            return request.apply(app)
                    .whole()
                    .replace(":" + app.port(), ":port")
                    .replaceAll("SESSION(ID)?=[\\w-]+", "SESSION");
        }
    }

    @RestController
    static class Api {
        @GetMapping("/text")
        String text() {
            return "é";
        }

        @PostMapping("/echo")
        Item echo(@RequestBody Item item) {
            return item;
        }

        @GetMapping("/optional/{isPresent}")
        Optional<Item> optional(@PathVariable boolean isPresent) {
            return Optional.of(ITEM).filter(item -> isPresent);
        }

        @GetMapping("/entity")
        ResponseEntity<Item> entity() {
            return ResponseEntity.ok().eTag("\"1\"").header("Set-Cookie", "a=b").body(ITEM);
        }

        @GetMapping("/status/{status}")
        ResponseEntity<Void> status(@PathVariable int status) {
            return ResponseEntity.status(status).build();
        }

        @GetMapping("/challenge")
        ResponseEntity<Void> challenge() {
            return ResponseEntity.status(401)
                    .header("WWW-Authenticate", "Bearer")
                    .build();
        }

        @GetMapping("/object")
        Object object() {
            return Mono.just(ITEM);
        }

        @GetMapping("/future")
        CompletableFuture<ResponseEntity<?>> future() {
            return new CompletableFuture<ResponseEntity<?>>()
                    .completeOnTimeout(ResponseEntity.accepted().body(ITEM), 20, TimeUnit.MILLISECONDS);
        }

        @GetMapping("/empty")
        Mono<Object> empty() {
            return Mono.empty();
        }

        @GetMapping("/items")
        Flux<Item> items() {
            return Flux.just(ITEM, ITEM);
        }

        @GetMapping("/events")
        Flux<ServerSentEvent<Item>> events() {
            return items().map(item -> ServerSentEvent.builder(item).id("1").build());
        }

        @GetMapping("/file")
        Resource file() {
            return new FileSystemResource(site.resolve("file.txt"));
        }

        @GetMapping("/throw/{what}")
        Item fail(@PathVariable String what) {
            throw switch (what) {
                case "local" -> new ArithmeticException();
                case "advised" -> new NoSuchElementException();
                case "wrapped" -> new IllegalStateException(new NoSuchElementException());
                case "status" -> new ResponseStatusException(HttpStatus.GONE);
                default -> new IllegalStateException();
            };
        }

        @ExceptionHandler(ArithmeticException.class)
        ResponseEntity<Item> local() {
            return ResponseEntity.status(409).body(ITEM);
        }
    }

    @RestControllerAdvice
    static class Advice {
        @ExceptionHandler(NoSuchElementException.class)
        ResponseEntity<String> advised() {
            return ResponseEntity.status(404).body("none");
        }
    }

    @Controller
    static class Pages {
        @GetMapping("/page")
        String page(Model model) {
            model.addAttribute("status", "fine");
            return "error/4xx";
        }

        @GetMapping("/redirect")
        String redirect() {
            return "redirect:/text";
        }
    }

    @RestController
    static class OnServlets {
        @GetMapping("/raw")
        void raw(HttpServletResponse response) throws IOException {
            response.getWriter().write("raw");
        }

        @GetMapping("/stream")
        StreamingResponseBody stream() {
            return out -> out.write("rows".getBytes(UTF_8));
        }

        @GetMapping("/callable")
        Callable<Item> callable() {
            return () -> ITEM;
        }

        @Bean
        org.springframework.web.servlet.function.RouterFunction<?> routes() {
            Map<String, Object> bodies = Map.of(
                    "value", ITEM, "optional", Optional.of(ITEM), "later", CompletableFuture.completedFuture(ITEM));
            return org.springframework.web.servlet.function.RouterFunctions.route()
                    .GET(
                            "/route/away",
                            request -> org.springframework.web.servlet.function.ServerResponse.seeOther(
                                            URI.create("/text"))
                                    .build())
                    .GET(
                            "/route/{body}",
                            request -> org.springframework.web.servlet.function.ServerResponse.status(201)
                                    .body(bodies.getOrDefault(request.pathVariable("body"), "text")))
                    .build();
        }

        @Bean
        SecurityFilterChain rules(HttpSecurity http) throws Exception {
            SecurityFilterChain chain = http.authorizeHttpRequests(paths -> paths.requestMatchers("/admin")
                            .hasRole("ADMIN")
                            .anyRequest()
                            .permitAll())
                    .csrf(csrf -> csrf.disable())
                    .httpBasic(Customizer.withDefaults())
                    .exceptionHandling(
                            own -> own.authenticationEntryPoint((request, response, thrown) -> response.setStatus(401))
                                    .accessDeniedHandler((request, response, thrown) -> {
                                        response.setStatus(403);
                                        response.getWriter().write("Ask an admin");
                                    }))
                    .build();
            // By default, Security's request thread races with a stream's thread to write these headers, with or
            // without Risky.
            for (Filter filter : chain.getFilters()) {
                if (filter instanceof HeaderWriterFilter headers) {
                    headers.setShouldWriteHeadersEagerly(true);
                }
            }
            return chain;
        }
    }

    @RestController
    static class OnNetty {
        @GetMapping("/raw")
        Mono<Void> raw(ServerHttpResponse response) {
            return ((ZeroCopyHttpOutputMessage) response).writeWith(site.resolve("file.txt"), 0, 5);
        }

        @Bean
        RouterFunction<ServerResponse> routes() {
            Map<String, Object> bodies = Map.of("value", ITEM, "optional", Optional.of(ITEM));
            return RouterFunctions.route()
                    .GET(
                            "/route/away",
                            request ->
                                    ServerResponse.seeOther(URI.create("/text")).build())
                    .GET("/route/later", request -> ServerResponse.status(201).body(Mono.just(ITEM), Object.class))
                    .GET(
                            "/route/{body}",
                            request -> ServerResponse.status(201)
                                    .bodyValue(bodies.getOrDefault(request.pathVariable("body"), "text")))
                    .build();
        }

        @Bean
        SecurityWebFilterChain rules(ServerHttpSecurity http) {
            return http.authorizeExchange(paths -> paths.pathMatchers("/admin")
                            .hasRole("ADMIN")
                            .anyExchange()
                            .permitAll())
                    .csrf(csrf -> csrf.disable())
                    .httpBasic(Customizer.withDefaults())
                    .exceptionHandling(own -> own.authenticationEntryPoint((exchange, thrown) -> Mono.fromRunnable(
                                    () -> exchange.getResponse().setStatusCode(HttpStatus.UNAUTHORIZED)))
                            .accessDeniedHandler((exchange, thrown) -> {
                                ServerHttpResponse response = exchange.getResponse();
                                response.setStatusCode(HttpStatus.FORBIDDEN);
                                response.getHeaders().setContentType(MediaType.TEXT_PLAIN);
                                return response.writeWith(
                                        Mono.just(response.bufferFactory().wrap("Ask an admin".getBytes(UTF_8))));
                            }))
                    .build();
        }
    }

    @BeforeAll
    static void start() throws IOException {
        Files.writeString(site.resolve("file.txt"), "hello");
        Path errors = Files.createDirectory(site.resolve("error"));
        Files.writeString(errors.resolve("4xx.html"), "<p>[[${status}]] [[${error}]] [[${path}]]</p>");
        Files.copy(errors.resolve("4xx.html"), errors.resolve("5xx.html"));
        mvc = Twins.start(App::serve, OnServlets.class);
        flux = Twins.start(App::react, OnNetty.class, HandlersTest.OwnLoops.class);
    }

    @AfterAll
    static void stop() {
        Stream.of(mvc.withRisky(), mvc.without(), flux.withRisky(), flux.without())
                .forEach(App::close);
    }

    private static void same(int status, Function<App, Reply> request) {
        mvc.answerTheSame(status, request);
        flux.answerTheSame(status, request);
    }

    @ParameterizedTest
    @CsvSource({
        "/text, 200",
        "/optional/true, 200",
        "/optional/false, 200",
        "/entity, 200",
        "/status/204, 204",
        "/status/404, 404",
        "/status/500, 500",
        "/challenge, 401",
        "/object, 200",
        "/future, 202",
        "/empty, 200",
        "/items, 200",
        "/raw, 200",
        "/file, 200",
        "/file.txt, 200",
        "/page, 200",
        "/route/value, 201",
        "/route/optional, 201",
        "/route/later, 201",
        "/route/text, 201",
        "/route/away, 303"
    })
    void aHandlerOrRouteAnswersTheSame(String path, int status) {
        same(status, app -> app.get(path));
    }

    @Test
    void aRequestBodyIsReadTheSame() {
        same(200, app -> app.post("/echo", "{\"name\":\"é\",\"count\":2}"));
    }

    @ParameterizedTest
    @CsvSource({"/items, application/x-ndjson", "/items, text/event-stream", "/events, text/event-stream"})
    void aStreamIsTheSame(String path, String accept) {
        same(200, app -> app.get(path, "Accept", accept));
    }

    @ParameterizedTest
    @CsvSource({"/stream", "/callable"})
    void springMvcsOwnAsyncTypesAnswerTheSame(String path) {
        mvc.answerTheSame(200, app -> app.get(path));
    }

    @Test
    void aRangeOfAFileIsTheSame() {
        same(206, app -> app.get("/file", "Range", "bytes=1-2"));
    }

    @Test
    void aConditionalRequestIsTheSame() {
        same(304, app -> app.get("/entity", "If-None-Match", "\"1\""));
    }

    @Test
    void aViewsRedirectIsTheSame() {
        mvc.answerTheSame(302, app -> app.get("/redirect"));
        flux.answerTheSame(303, app -> app.get("/redirect"));
    }

    @Test
    void anOwnEntryPointKeepsItsAnswer() {
        same(401, app -> app.get("/admin"));
    }

    @Test
    void anOwnAccessDeniedHandlerKeepsItsAnswer() {
        same(403, app -> app.get("/admin", USER));
    }

    @ParameterizedTest
    @CsvSource({"/throw/local, 409", "/throw/advised, 404", "/throw/wrapped, 404"})
    void anOwnExceptionHandlerKeepsItsAnswer(String path, int status) {
        same(status, app -> app.get(path));
    }

    @ParameterizedTest
    @CsvSource({"/nowhere, 404", "/echo, 405", "/throw/status, 410", "/throw/other, 500"})
    void anErrorPageIsTheSame(String path, int status) {
        same(status, app -> app.get(path, "Accept", "text/html"));
    }

    @ParameterizedTest
    @CsvSource({"/nowhere, 404, not-found", "/throw/status, 410, gone", "/throw/other, 500, unexpected"})
    void bootsDefaultJsonBecomesAProblemWithTheSameStatus(String path, int status, String code) {
        for (Twins twins : List.of(mvc, flux)) {
            assertThat(twins.without().get(path).at("$.status")).isEqualTo(status);
            twins.withRisky().get(path).isProblem(status, code);
        }
    }
}
