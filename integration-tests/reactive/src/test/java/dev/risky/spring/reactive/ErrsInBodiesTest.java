package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Violation;
import dev.risky.annotation.From;
import dev.risky.annotation.Problem;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.json.JSONException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.skyscreamer.jsonassert.JSONAssert;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.http.MediaType;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.server.RouterFunction;
import org.springframework.web.reactive.function.server.RouterFunctions;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** A response shows no more of an Err inside its body than of that Err alone. Caches and messages get all of it. */
class ErrsInBodiesTest {

    private static final Failure REMOTE = Failure.conflict("secret")
            .withCode("secret-code")
            .withViolations(List.of(new Violation("secret", "A", "secret")))
            .withRetryAfter(Duration.ofSeconds(9))
            .asRemote();

    private static final String GATEWAY = "{'code':'bad-gateway','status':502,'message':'Bad gateway'}";
    private static final String OPAQUE = "{'code':'unexpected','status':500,'message':'An unexpected error occurred'}";

    record Unmapped(String why) {}

    sealed interface Layer {
        @From
        record Transparent(Failure error) implements Layer {}

        @From
        @Problem(status = 422)
        record Opaque(Unmapped error) implements Layer {}

        @Problem(status = 402, detail = "Because {why}")
        record Declined(int order, Failure why) implements Layer {
            public String getHint() {
                return "secret";
            }
        }
    }

    /** Each error, and what a response shows of it. */
    private static final List<Map.Entry<Object, String>> ERRORS = List.of(
            Map.entry(REMOTE, GATEWAY),
            Map.entry(
                    Failure.conflict("Taken").asRemote().passOn(),
                    "{'code':'conflict','status':409,'message':'Taken'}"),
            Map.entry(Failure.join(List.of(Failure.ofStatus(422, "Ours"), REMOTE)), GATEWAY),
            Map.entry(List.of(REMOTE, new Unmapped("secret")), "[" + GATEWAY + "," + OPAQUE + "]"),
            Map.entry("secret", OPAQUE),
            Map.entry(new Layer.Transparent(REMOTE), "{'code':'transparent','error':" + GATEWAY + "}"),
            Map.entry(new Layer.Opaque(new Unmapped("secret")), "{'code':'opaque'}"),
            Map.entry(new Layer.Declined(7, REMOTE), "{'code':'declined','order':7,'why':" + GATEWAY + "}"));

    /** The errors above that are faults, and are written as one object. */
    private static final Set<Integer> WITH_ERROR_ID = Set.of(0, 2, 4, 5);

    private static App mvc;
    private static App flux;

    record Batch(List<Result<String, Object>> lines) {}

    private static Batch batch(int index) {
        return new Batch(List.of(Result.err(ERRORS.get(index).getKey())));
    }

    @RestController
    static class Batches {
        @Autowired
        ApplicationContext context;

        @GetMapping("/alone/{index}")
        Object alone(@PathVariable int index) {
            return batch(index).lines().get(0);
        }

        @GetMapping("/body/{index}")
        Batch body(@PathVariable int index) {
            return batch(index);
        }

        @GetMapping("/stream/{index}")
        Flux<Batch> stream(@PathVariable int index) {
            return Flux.just(batch(index)).delayElements(Duration.ofMillis(5));
        }

        @GetMapping("/stored")
        String stored() {
            Object mapper = context.getBean(
                    context.containsBean("jacksonJsonMapper") ? "jacksonJsonMapper" : "jacksonObjectMapper");
            return ReflectionTestUtils.invokeMethod(mapper, "writeValueAsString", batch(0));
        }

        @PostMapping("/echo")
        String echo(@RequestBody String sent) {
            return sent;
        }

        @GetMapping("/send/{port}")
        @SuppressWarnings("removal") // Both Boot lines have this way to share the server's converters.
        String send(@PathVariable int port) {
            return RestClient.builder()
                    .messageConverters(converters -> {
                        converters.clear();
                        converters.addAll(context.getBean(RequestMappingHandlerAdapter.class)
                                .getMessageConverters());
                    })
                    .build()
                    .post()
                    .uri("http://127.0.0.1:" + port + "/echo")
                    .contentType(MediaType.APPLICATION_JSON)
                    .body(batch(0))
                    .retrieve()
                    .body(String.class);
        }

        @GetMapping("/send-later/{port}")
        Mono<String> sendLater(@PathVariable int port) {
            return context.getBean(WebClient.Builder.class)
                    .build()
                    .post()
                    .uri("http://127.0.0.1:" + port + "/echo")
                    .contentType(MediaType.APPLICATION_JSON)
                    .bodyValue(batch(0))
                    .retrieve()
                    .bodyToMono(String.class);
        }
    }

    static class Routes {
        @Bean
        RouterFunction<ServerResponse> routes() {
            return RouterFunctions.route()
                    .GET("/route", request -> ServerResponse.ok().bodyValue(batch(0)))
                    .build();
        }
    }

    @BeforeAll
    static void start() {
        mvc = App.serve(Batches.class);
        flux = App.react(Batches.class, Routes.class);
    }

    @AfterAll
    static void stop() {
        mvc.close();
        flux.close();
    }

    private static String withoutErrorId(Reply reply) {
        return reply.text().replaceFirst(",\"errorId\":\"[0-9a-f-]{36}\"", "");
    }

    private static String shown(int index) {
        return ("{'lines':[{'err':" + ERRORS.get(index).getValue() + "}]}").replace('\'', '"');
    }

    @Test
    void aBodyHidesWhatTheProblemHides() throws JSONException {
        for (App app : List.of(mvc, flux)) {
            for (int index = 0; index < ERRORS.size(); index++) {
                Reply alone = app.get("/alone/" + index);
                assertThat(alone.header("Content-Type")).isEqualTo("application/problem+json");
                assertThat(alone.whole()).doesNotContain("secret", "retry-after");
                Reply body = app.get("/body/" + index);
                JSONAssert.assertEquals(shown(index), withoutErrorId(body), true);
                assertThat(body.text().contains("errorId")).isEqualTo(WITH_ERROR_ID.contains(index));
            }
        }
        JSONAssert.assertEquals(shown(0), withoutErrorId(flux.get("/route")), true);
    }

    @ParameterizedTest
    @ValueSource(strings = {"application/json", "application/x-ndjson", "text/event-stream"})
    void soDoesAStream(String type) {
        for (App app : List.of(mvc, flux)) {
            assertThat(withoutErrorId(app.get("/stream/0", "Accept", type))).contains(shown(0));
        }
    }

    @Test
    void whatAHandlerStoresOrSendsStaysWhole() {
        for (Reply reply : List.of(
                mvc.get("/stored"),
                flux.get("/stored"),
                mvc.get("/send/" + flux.port()),
                mvc.get("/send-later/" + flux.port()),
                flux.get("/send-later/" + mvc.port()))) {
            assertThat(reply.text()).contains("secret-code", "violations", "PT9S");
        }
    }
}
