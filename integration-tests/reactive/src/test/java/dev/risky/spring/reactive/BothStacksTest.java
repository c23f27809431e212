package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Rules;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import dev.risky.spring.web.ProblemCustomizer;
import dev.risky.spring.webflux.ReactiveProblemCustomizer;
import io.micrometer.core.instrument.MeterRegistry;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.StaticMessageSource;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.config.Customizer;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.web.server.ServerHttpSecurity;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.server.SecurityWebFilterChain;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;
import reactor.core.publisher.Mono;

/** One suite of requests, whose twin on WebFlux is the same controller on Spring MVC. */
class BothStacksTest {

    private static final String[] USER = {"Authorization", "Basic dTpw"};
    private static final List<String> HEADERS =
            List.of("Content-Type", "Retry-After", "Allow", "X-Quota", "ETag", "Set-Cookie");

    private static App mvc;
    private static App flux;

    record Line(@JsonProperty("how_many") @Min(1) int quantity) {}

    record Order(@NotBlank String name, List<@Valid Line> lines) {}

    @Problem(status = 410, detail = "Ticket {ticket} has expired")
    static class Expired extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Expired() {
            super("secret");
        }

        public int getTicket() {
            return 7;
        }
    }

    @RestController
    static class Shop {
        @GetMapping("/err/{what}")
        Result<String, Trouble> err(@PathVariable String what) {
            return Result.err(
                    switch (what) {
                        case "busy" -> new Trouble.Busy(9);
                        case "down" -> new Trouble.Down(new IOException("secret"));
                        case "who" -> new Trouble.Other(Failure.unauthenticated("Log in"));
                        case "invalid" ->
                            new Trouble.Other(Failure.invalid("No good").at("name"));
                        default -> Trouble.MISSING;
                    });
        }

        @Risky
        @GetMapping("/signal")
        public Mono<Result<String, Trouble>> signal() {
            return Mono.error(new IOException("secret"));
        }

        @GetMapping("/entity")
        Mono<ResponseEntity<Result<String, Trouble>>> entity() {
            return Mono.just(ResponseEntity.ok()
                    .eTag("\"1\"")
                    .header("X-Quota", "5")
                    .header("Set-Cookie", "a=b")
                    .body(Result.err(Trouble.MISSING)));
        }

        @GetMapping("/several")
        Result<String, List<Trouble>> several() {
            return Result.err(List.of(Trouble.MISSING, new Trouble.Busy(2)));
        }

        @GetMapping("/many")
        Result<List<Integer>, Failure> many() {
            return Rules.<List<Integer>>of()
                    .each("", list -> list, Rules.<Integer>of().check("", n -> n > 0, "Min", "is 0"))
                    .validate(Collections.nCopies(5000, 0));
        }

        @GetMapping("/many/stored")
        List<Result<List<Integer>, Failure>> stored() {
            return List.of(many());
        }

        @PostMapping("/many/stored")
        boolean readsBack(@RequestBody List<Result<List<Integer>, Failure>> stored) {
            return stored.equals(stored());
        }

        @GetMapping(path = "/csv", produces = "text/csv")
        Result<String, Trouble> csv() {
            return Result.err(Trouble.MISSING);
        }

        @GetMapping("/undeclared")
        Object undeclared() {
            return Mono.just(Result.err(Trouble.MISSING));
        }

        @GetMapping("/throw/{what}")
        String fail(@PathVariable String what) {
            return switch (what) {
                case "status" -> throw new ResponseStatusException(HttpStatus.PAYMENT_REQUIRED, "Pay first");
                case "fault" -> throw new ResponseStatusException(HttpStatus.BAD_GATEWAY, "secret");
                case "response" -> {
                    ErrorResponseException response = new ErrorResponseException(HttpStatus.TOO_MANY_REQUESTS);
                    response.getHeaders().add("Retry-After", "9");
                    response.getBody().setProperty("quota", 5);
                    throw response;
                }
                case "problem" -> throw new Expired();
                case "unwrap" -> Trouble.okIf(false, "").unwrap();
                case "early" -> Trouble.okIf(false, "").orReturn();
                case "denied" -> throw new AccessDeniedException("secret");
                default -> throw new IllegalStateException("secret");
            };
        }

        @PostMapping(path = "/orders", consumes = "application/json")
        Order order(@Valid @RequestBody Order order) {
            return order;
        }

        @GetMapping("/page")
        int page(@RequestParam("n") @Min(1) int number, @RequestHeader(name = "X-Size", defaultValue = "1") int size) {
            return number * size;
        }

        @Bean
        static MessageSource messageSource() {
            StaticMessageSource messages = new StaticMessageSource();
            messages.addMessage("risky.problem.missing.detail", Locale.GERMAN, "{sku} gibt es nicht");
            return messages;
        }
    }

    static class OnServlets {
        @Bean
        SecurityFilterChain rules(HttpSecurity http) throws Exception {
            return http.authorizeHttpRequests(paths -> paths.requestMatchers("/admin")
                            .hasRole("ADMIN")
                            .anyRequest()
                            .permitAll())
                    .csrf(csrf -> csrf.requireCsrfProtectionMatcher(
                            request -> request.getMethod().equals("PUT")))
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }

        @Bean
        ProblemCustomizer region() {
            return (problem, error, request) -> problem.setProperty("region", "eu");
        }
    }

    static class OnNetty {
        @Bean
        SecurityWebFilterChain rules(ServerHttpSecurity http) {
            return http.authorizeExchange(paths -> paths.pathMatchers("/admin")
                            .hasRole("ADMIN")
                            .anyExchange()
                            .permitAll())
                    .csrf(csrf -> csrf.requireCsrfProtectionMatcher(
                            org.springframework.security.web.server.util.matcher.ServerWebExchangeMatchers.pathMatchers(
                                    HttpMethod.PUT, "/**")))
                    .httpBasic(Customizer.withDefaults())
                    .build();
        }

        @Bean
        ReactiveProblemCustomizer region() {
            return (problem, error, exchange) -> problem.setProperty("region", "eu");
        }
    }

    private static Object[] shop(Class<?> stack) {
        return new Object[] {
            Shop.class,
            stack,
            "test.with=security,actuator,springdoc",
            "risky.web.type-pages=true",
            "management.endpoints.web.exposure.include=risky",
            "spring.security.user.name=u",
            "spring.security.user.password=p"
        };
    }

    @BeforeAll
    static void start() {
        mvc = App.serve(shop(OnServlets.class));
        flux = App.react(shop(OnNetty.class));
    }

    @AfterAll
    static void stop() {
        mvc.close();
        flux.close();
    }

    private static String seen(Reply reply) {
        return reply.status() + " "
                + HEADERS.stream()
                        .map(reply::header)
                        .map(value -> value.replaceAll("JSESSIONID.*", ""))
                        .toList() + " " + reply.text().replaceAll("\"errorId\":\"[^\"]+\"", "\"errorId\":\"\"");
    }

    private static Reply same(int status, String code, Function<App, Reply> request) {
        double counted = flux.count("risky.problems", "code", code);
        Reply reply = request.apply(flux).isProblem(status, code);
        assertThat(seen(reply)).isEqualTo(seen(request.apply(mvc)));
        assertThat(flux.count("risky.problems", "code", code)).isEqualTo(counted + 1);
        return reply;
    }

    @ParameterizedTest
    @CsvSource({
        "/err/missing, 404, missing",
        "/err/busy, 429, busy",
        "/err/down, 503, down",
        "/err/who, 401, unauthenticated",
        "/err/invalid, 400, invalid",
        "/err/a%20b?c=d, 404, missing",
        "/signal, 503, down",
        "/entity, 404, missing",
        "/several, 429, busy",
        "/throw/status, 402, payment-required",
        "/throw/fault, 502, bad-gateway",
        "/throw/response, 429, rate-limited",
        "/throw/problem, 410, expired",
        "/throw/unwrap, 404, missing",
        "/throw/early, 404, missing",
        "/throw/other, 500, unexpected",
        "/nowhere, 404, not-found",
        "/no%22where/%C3%A9.json, 404, not-found",
        "/orders, 405, method-not-allowed",
        "/page, 400, invalid",
        "/page?n=secret, 400, invalid",
        "/page?n=0, 400, invalid"
    })
    void aProblemHasTheSameBytesWhateverIsAccepted(String path, int status, String code) {
        for (String accept : List.of("*/*", "application/xml", "text/html,*/*;q=0.8")) {
            same(status, code, app -> app.get(path, "Accept", accept));
        }
    }

    @Test
    void negotiationNeverChangesAnError() {
        same(404, "missing", app -> app.get("/csv"));
        same(404, "missing", app -> app.get("/undeclared"));
        same(406, "not-acceptable", app -> app.get("/csv", "Accept", "application/json"));
        same(415, "unsupported-media-type", app -> app.send("POST", "/orders", "x", "Content-Type", "text/plain"));
    }

    @Test
    void violationsHaveTheClientsNames() {
        assertThat(same(400, "invalid", app -> app.post("/orders", "{\"name\":\"\",\"lines\":[{\"how_many\":0}]}"))
                        .errors())
                .containsExactly("#/lines/0/how_many Min", "#/name NotBlank");
        assertThat(same(400, "invalid", app -> app.post("/orders", "{\"lines\":[{\"how_many\":\"secret\"}]}"))
                        .errors())
                .containsExactly("#/lines/0/how_many TypeMismatch");
        same(400, "invalid", app -> app.get("/page?n=1", "X-Size", "secret"));
        for (String body : List.of("", "{\"name\": secret", "{\"x\":" + "[".repeat(2000))) {
            same(400, "unreadable-body", app -> app.post("/orders", body));
        }
    }

    @Test
    void violationsThatWereCutEarlierAreCountedToo() {
        assertThat(same(400, "invalid", app -> app.get("/many")).at("$.errorsOmitted"))
                .isEqualTo(4900);
        assertThat(flux.post("/many/stored", flux.get("/many/stored").text()).text())
                .isEqualTo("true");
    }

    @Test
    void securitysRefusalsAreProblems() {
        assertThat(same(401, "unauthenticated", app -> app.get("/admin")).header("WWW-Authenticate"))
                .startsWith("Basic");
        same(401, "unauthenticated", app -> app.get("/admin", "Authorization", "Basic dTp4"));
        same(403, "forbidden", app -> app.get("/admin", USER));
        same(401, "unauthenticated", app -> app.get("/throw/denied"));
        same(403, "forbidden", app -> app.get("/throw/denied", USER));
        same(403, "forbidden", app -> app.send("PUT", "/orders", "", USER));
    }

    @Test
    void textIsTranslatedAndCustomizersAreCalled() {
        Reply reply = same(404, "missing", app -> app.get("/err/missing", "Accept-Language", "de"));

        assertThat(reply.at("$.detail")).isEqualTo("A-17 gibt es nicht");
        assertThat(reply.at("$.region")).isEqualTo("eu");
    }

    @Test
    void theTypePagesTheApiDescriptionAndTheLivePageAreTheSame() {
        for (String path : List.of(
                "/problems/busy", "/actuator/risky/live", "/actuator/risky/live.js", "/actuator/risky/uplot.js")) {
            assertThat(flux.get(path).status()).as(path).isEqualTo(200);
            assertThat(seen(flux.get(path))).isEqualTo(seen(mvc.get(path)));
        }
        same(404, "not-found", app -> app.get("/problems/none"));
        assertThat(flux.get("/actuator/risky/history").at("$.steps[0].ok")).isInstanceOf(Integer.class);
        assertThat(flux.get("/actuator/risky/faults").at("$.groups")).isInstanceOf(List.class);
        assertThat(flux.get("/actuator/risky").at("$.catalogue"))
                .isEqualTo(mvc.get("/actuator/risky").at("$.catalogue"));

        Reply api = flux.get("/v3/api-docs");
        assertThat(api.text()).doesNotContain("Result", "secret");
        assertThat(api.at("$.paths['/signal'].get.responses.200.content['*/*'].schema.type"))
                .isEqualTo("string");
        for (String part : List.of("$.paths", "$.components")) {
            assertThat(api.at(part)).isEqualTo(mvc.get("/v3/api-docs").at(part));
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aFaultIsLoggedOnceAndMarksTheRequest(CapturedOutput output) {
        Object errorId = flux.get("/throw/other").at("$.errorId");
        assertThat(output).containsOnlyOnce("IllegalStateException: secret").contains(errorId.toString());

        flux.get("/err/down");
        await().until(
                        () -> flux.bean(MeterRegistry.class)
                                .find("http.server.requests")
                                .tags("uri", "/err/{what}", "status", "503", "exception", "IOException")
                                .timer(),
                        Objects::nonNull);
    }
}
