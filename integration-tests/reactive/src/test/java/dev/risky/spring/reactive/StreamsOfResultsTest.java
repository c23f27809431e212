package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Spring MVC ends a stream by dispatching null, which is no handler's null. */
class StreamsOfResultsTest {

    private static App app;

    record Row(int ok) {}

    @RestController
    static class Rows {
        @GetMapping("/twin")
        Flux<Row> twin() {
            return Flux.range(1, 2).map(Row::new);
        }

        @GetMapping("/each")
        Flux<Result<Integer, Trouble>> each() {
            return Flux.range(1, 2).map(Result::ok);
        }

        @GetMapping("/entity")
        ResponseEntity<Flux<Result<Integer, Trouble>>> entity() {
            return ResponseEntity.ok(each());
        }

        @GetMapping("/both")
        Result<Flux<Result<Integer, Trouble>>, Trouble> both() {
            return Result.ok(each());
        }

        @GetMapping("/later")
        Mono<Result<Flux<Row>, Trouble>> later() {
            return Mono.just(Result.ok(twin()));
        }

        @GetMapping("/later-entity")
        Mono<Result<ResponseEntity<Flux<Row>>, Trouble>> laterEntity() {
            return Mono.just(Result.ok(ResponseEntity.ok(twin())));
        }

        @GetMapping("/mixed")
        Flux<Result<Integer, Trouble>> mixed() {
            return Flux.just(Trouble.okIf(false, 1), Result.ok(2));
        }

        @GetMapping("/null")
        Result<Flux<Row>, Trouble> nothing() {
            return null;
        }
    }

    @BeforeAll
    static void start() {
        app = App.serve(Rows.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/each", "/entity", "/both", "/later", "/later-entity"})
    void aStreamEndsAsItsTwinDoes(String path) {
        for (String type : List.of("text/event-stream", "application/x-ndjson", "application/json")) {
            Reply reply = app.get(path, "Accept", type);

            assertThat(reply.status()).as(type).isEqualTo(200);
            assertThat(reply.text()).isEqualTo(app.get("/twin", "Accept", type).text());
        }
    }

    @Test
    void aStreamGoesOnAfterAnErr() {
        assertThat(app.get("/mixed", "Accept", "text/event-stream").text().replace("data: ", "data:"))
                .isEqualTo("data:{\"err\":{\"code\":\"missing\",\"sku\":\"A-17\"}}\n\ndata:{\"ok\":2}\n\n");
    }

    @Test
    void aHandlersOwnNullIsStillAFault() {
        app.get("/null").isProblem(500, "unexpected");
    }
}
