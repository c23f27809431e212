package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.http.client.ReactorResourceFactory;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.reactive.function.BodyInserters;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Each handler with a Result beside the one that returns the plain value. */
class HandlersTest {

    private static final Item ITEM = new Item("A", "hidden");
    private static final ParameterizedTypeReference<Result<Item, Trouble>> RESULT =
            new ParameterizedTypeReference<>() {};

    private static App app;
    private static App onTomcat;

    interface Public {}

    record Item(
            @JsonView(Public.class) String name,
            @JsonView(Item.class) String note) {}

    private static <T> ResponseEntity<T> created(T body) {
        return ResponseEntity.status(201).header("X-Quota", "5").body(body);
    }

    @RestController
    @RequestMapping("/plain")
    static class Plain {
        @GetMapping("/value")
        Item value() {
            return ITEM;
        }

        @GetMapping("/text")
        String text() {
            return "text";
        }

        @GetMapping("/mono")
        Mono<Item> mono() {
            return Mono.just(ITEM);
        }

        @GetMapping("/future")
        CompletableFuture<Item> future() {
            return CompletableFuture.completedFuture(ITEM);
        }

        @GetMapping("/inner-entity")
        Mono<ResponseEntity<Item>> innerEntity() {
            return Mono.just(created(ITEM));
        }

        @GetMapping("/outer-entity")
        Mono<ResponseEntity<Item>> outerEntity() {
            return Mono.just(created(ITEM));
        }

        @GetMapping("/entity-of-mono")
        ResponseEntity<Mono<Item>> entityOfMono() {
            return created(Mono.just(ITEM));
        }

        @GetMapping("/inner-mono")
        Mono<Item> innerMono() {
            return Mono.just(ITEM);
        }

        @GetMapping("/flux")
        Flux<Item> flux() {
            return Flux.just(ITEM, ITEM);
        }

        @GetMapping("/later-flux")
        Flux<Item> laterFlux() {
            return Flux.just(ITEM, ITEM);
        }

        @GetMapping("/view")
        @JsonView(Public.class)
        Mono<Item> view() {
            return Mono.just(ITEM);
        }

        @GetMapping("/status")
        @ResponseStatus(HttpStatus.ACCEPTED)
        Item status() {
            return ITEM;
        }

        @GetMapping("/nothing")
        @ResponseStatus(HttpStatus.NO_CONTENT)
        Mono<Void> nothing() {
            return Mono.empty();
        }

        @GetMapping("/object")
        Mono<Object> object() {
            return Mono.just(ITEM);
        }
    }

    @RestController
    @RequestMapping("/{isOk:true|false}")
    static class WithResults {
        @GetMapping("/value")
        Result<Item, Trouble> value(@PathVariable boolean isOk) {
            return Trouble.okIf(isOk, ITEM);
        }

        @GetMapping("/text")
        Result<String, Trouble> text(@PathVariable boolean isOk) {
            return Trouble.okIf(isOk, "text");
        }

        @GetMapping("/mono")
        Mono<Result<Item, Trouble>> mono(@PathVariable boolean isOk) {
            return Mono.just(value(isOk));
        }

        @GetMapping("/future")
        CompletableFuture<Result<Item, Trouble>> future(@PathVariable boolean isOk) {
            return mono(isOk).toFuture();
        }

        @GetMapping("/inner-entity")
        Mono<Result<ResponseEntity<Item>, Trouble>> innerEntity(@PathVariable boolean isOk) {
            return Mono.just(Trouble.okIf(isOk, created(ITEM)));
        }

        @GetMapping("/outer-entity")
        Mono<ResponseEntity<Result<Item, Trouble>>> outerEntity(@PathVariable boolean isOk) {
            return Mono.just(created(value(isOk)));
        }

        @GetMapping("/entity-of-mono")
        ResponseEntity<Mono<Result<Item, Trouble>>> entityOfMono(@PathVariable boolean isOk) {
            return created(mono(isOk));
        }

        @GetMapping("/inner-mono")
        Result<Mono<Item>, Trouble> innerMono(@PathVariable boolean isOk) {
            return Trouble.okIf(isOk, Mono.just(ITEM));
        }

        @GetMapping("/flux")
        Result<Flux<Item>, Trouble> flux(@PathVariable boolean isOk) {
            return Trouble.okIf(isOk, Flux.just(ITEM, ITEM));
        }

        @GetMapping("/later-flux")
        Mono<Result<Flux<Item>, Trouble>> laterFlux(@PathVariable boolean isOk) {
            return Mono.just(flux(isOk));
        }

        @GetMapping("/view")
        @JsonView(Public.class)
        Mono<Result<Item, Trouble>> view(@PathVariable boolean isOk) {
            return mono(isOk);
        }

        @GetMapping("/status")
        @ResponseStatus(HttpStatus.ACCEPTED)
        Result<Item, Trouble> status(@PathVariable boolean isOk) {
            return value(isOk);
        }

        @GetMapping("/nothing")
        Mono<Result<Void, Trouble>> nothing(@PathVariable boolean isOk) {
            return Mono.just(Trouble.okIf(isOk, null));
        }

        @GetMapping("/object")
        Mono<Object> object(@PathVariable boolean isOk) {
            return Mono.just(value(isOk));
        }
    }

    @RestController
    static class Others {
        @GetMapping("/each")
        Flux<Result<Integer, Trouble>> each() {
            return Flux.just(Result.ok(1), Result.err(new Trouble.Down(new IOException("secret"))));
        }

        @GetMapping("/empty")
        Mono<Result<Item, Trouble>> empty() {
            return Mono.empty();
        }

        @GetMapping("/unwrap")
        Mono<Item> unwrap() {
            return Mono.just(Trouble.okIf(false, ITEM)).map(Result::unwrap);
        }

        @GetMapping("/broken")
        Item broken() {
            throw new IllegalStateException();
        }

        @Bean
        RouterFunction<ServerResponse> routes() {
            RouterFunctions.Builder routes = RouterFunctions.route();
            for (String name : List.of("/route", "/route-mono", "/route-inserter")) {
                routes.GET(
                        "/plain" + name, request -> ServerResponse.status(201).bodyValue(ITEM));
            }
            for (boolean isOk : List.of(true, false)) {
                Result<Item, Trouble> result = Trouble.okIf(isOk, ITEM);
                routes.GET(
                                "/" + isOk + "/route",
                                request -> ServerResponse.status(201).bodyValue(result))
                        .GET(
                                "/" + isOk + "/route-mono",
                                request -> ServerResponse.status(201).body(Mono.just(result), RESULT))
                        .GET(
                                "/" + isOk + "/route-inserter",
                                request -> ServerResponse.status(201).body(BodyInserters.fromValue(result)))
                        .GET(
                                "/" + isOk + "/route-flux",
                                request -> ServerResponse.ok().bodyValue(Trouble.okIf(isOk, Flux.just(ITEM, ITEM))));
            }
            return routes.GET(
                            "/plain/route-flux", request -> ServerResponse.ok().body(Flux.just(ITEM, ITEM), Item.class))
                    .build();
        }
    }

    @RestControllerAdvice
    static class CatchAll {
        @ExceptionHandler(Exception.class)
        ResponseEntity<String> any() {
            return ResponseEntity.status(599).body("caught");
        }
    }

    /** By default, an application that stops takes the event loops of all others with it. */
    static class OwnLoops extends ReactorResourceFactory {
        OwnLoops() {
            setUseGlobalResources(false);
            setShutdownQuietPeriod(Duration.ZERO);
        }
    }

    @BeforeAll
    static void start() {
        app = App.react(Plain.class, WithResults.class, Others.class);
        onTomcat = App.reactOnTomcat(OwnLoops.class, Plain.class, WithResults.class, Others.class);
    }

    @AfterAll
    static void stop() {
        app.close();
        onTomcat.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "value",
                "text",
                "mono",
                "future",
                "inner-entity",
                "outer-entity",
                "entity-of-mono",
                "inner-mono",
                "flux",
                "later-flux",
                "view",
                "status",
                "nothing",
                "object",
                "route",
                "route-mono",
                "route-inserter",
                "route-flux"
            })
    void anOkIsThePlainValueAndAnErrIsAProblem(String shape) {
        compare(app, shape);
        compare(onTomcat, shape);
    }

    private static void compare(App app, String shape) {
        assertThat(app.get("/plain/" + shape).status()).isBetween(200, 204);
        for (String accept : List.of("*/*", "application/json", "application/x-ndjson", "text/event-stream")) {
            assertThat(app.get("/true/" + shape, "Accept", accept).whole())
                    .as(accept)
                    .isEqualTo(app.get("/plain/" + shape, "Accept", accept).whole());
            app.get("/false/" + shape, "Accept", accept).isProblem(404, "missing");
        }
    }

    @Test
    void aStreamOfResultsHasTheStoredForm() {
        Reply each = app.get("/each");

        assertThat(each.at("$[0].ok")).isEqualTo(1);
        assertThat(each.at("$[1].err.code")).isEqualTo("down");
        assertThat(each.text()).doesNotContain("secret");
    }

    @Test
    void anEmptyMonoIsAFault() {
        app.get("/empty").isProblem(500, "unexpected");
    }

    @Test
    void aCatchAllHandlerGetsEveryExceptionExceptRiskysErrors() {
        try (App caught = App.react(OwnLoops.class, Others.class, CatchAll.class)) {
            caught.get("/unwrap").isProblem(404, "missing");
            assertThat(caught.get("/broken").text()).isEqualTo("caught");
        }
    }

    @RestController
    static class CauseHandler {
        @GetMapping("/down")
        String down() {
            return Result.<String, Trouble>err(new Trouble.Down(new IOException("secret")))
                    .unwrap();
        }

        @ExceptionHandler(IOException.class)
        String io() {
            return "caught";
        }
    }

    @Test
    void aHandlerForTheCauseOfAnErrDoesNotTakeTheErr() {
        try (App caught = App.react(OwnLoops.class, CauseHandler.class)) {
            caught.get("/down").isProblem(503, "down");
        }
    }

    @Test
    void anErrorHandlerOfTheApplicationsKeepsAllButWhatIsRiskys() {
        try (App own = App.react(OwnLoops.class, Others.class, OwnErrorHandler.class)) {
            own.get("/unwrap").isProblem(404, "missing");
            assertThat(own.get("/broken").status()).isEqualTo(508);
        }
    }

    @Controller
    static class Pages {
        @GetMapping("/page")
        Mono<Result<String, Trouble>> page() {
            return Mono.just(Trouble.okIf(false, "view"));
        }
    }

    /** Not on Netty, where about one in a hundred of Boot's static error pages stalls, with or without Risky. */
    @Test
    void aBrowserGetsTheApplicationsErrorPage(@TempDir Path folder) throws IOException {
        try (App site = App.reactOnTomcat(OwnLoops.class, Others.class, Pages.class, siteWith("404.html", folder))) {
            browse(site, "Our own page");
        }
    }

    @Test
    void aBrowserGetsBootsPageWhereTheApplicationsAreForOtherStatuses(@TempDir Path folder) throws IOException {
        try (App site = App.react(OwnLoops.class, Others.class, Pages.class, siteWith("503.html", folder))) {
            browse(site, "<html><body><h1>Whitelabel Error Page");
        }
    }

    @Test
    void aBrowserGetsATemplateUnderTheApplicationsOwnPrefix(@TempDir Path folder) throws IOException {
        siteWith("4xx.html", folder);
        String prefix = "spring.thymeleaf.prefix=" + folder.toUri();
        try (App site = App.react(OwnLoops.class, Others.class, Pages.class, "test.with=thymeleaf", prefix)) {
            browse(site, "Our own page");
        }
    }

    private static String siteWith(String page, Path folder) throws IOException {
        Files.writeString(Files.createDirectory(folder.resolve("error")).resolve(page), "Our own page");
        return "spring.web.resources.static-locations=" + folder.toUri();
    }

    private static void browse(App site, String pageStart) {
        for (String path : List.of("/page", "/unwrap", "/nowhere")) {
            Reply page = site.get(path, "Accept", "text/html,*/*;q=0.8");
            assertThat(page.status() + page.text()).as(path).startsWith("404" + pageStart);
            assertThat(site.get(path).header("Content-Type")).isEqualTo("application/problem+json");
        }
        site.get("/false/route", "Accept", "text/html").isProblem(404, "missing");
    }

    @Test
    void withoutAllErrorsAnExceptionIsSprings() {
        try (App left = App.react(OwnLoops.class, Others.class, "risky.web.all-errors.enabled=false")) {
            assertThat(left.get("/broken").text()).contains("requestId").doesNotContain("errorId");
            left.get("/false/route").isProblem(404, "missing");
        }
    }

    sealed interface Unmapped {
        @Problem(status = 404)
        record Known() implements Unmapped {}

        record Forgotten() implements Unmapped {}
    }

    @RestController
    static class Incomplete {
        @GetMapping("/")
        Mono<Result<Item, Unmapped>> find() {
            return Mono.empty();
        }
    }

    @Test
    void anIncompleteErrorTypeFailsStartUp() {
        assertThat(App.refusal(() -> App.react(OwnLoops.class, Incomplete.class)))
                .contains("Forgotten has no mapping");
    }
}
