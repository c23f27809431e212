package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import reactor.blockhound.BlockHound;
import reactor.core.publisher.Mono;

class EventLoopTest {

    private static final List<Throwable> blocked = new CopyOnWriteArrayList<>();

    @RestController
    static class Handlers {
        @Risky
        @HappyPath(MonoTest.Seen.class)
        @ErrorPath(MonoTest.Seen.class)
        @GetMapping("/{what}")
        public Mono<Result<String, Trouble>> find(@PathVariable String what) {
            return switch (what) {
                case "down" -> Mono.error(new IOException("secret"));
                case "broken" -> Mono.error(new IllegalStateException("secret"));
                case "early" -> Mono.just(Trouble.okIf(false, "")).map(found -> Result.ok(found.orReturn()));
                case "blocks" ->
                    Mono.just(Result.attempt(
                            () -> {
                                Thread.sleep(1);
                                return "";
                            },
                            failure -> Trouble.MISSING));
                default -> Mono.just(Trouble.okIf(what.equals("ok"), what));
            };
        }

        @PostMapping("/orders")
        String order(@jakarta.validation.Valid @RequestBody BothStacksTest.Order order) {
            return "";
        }

        @Bean
        static MonoTest.Seen seen() {
            return new MonoTest.Seen();
        }
    }

    private static boolean isRiskys(Throwable call) {
        return Stream.of(call.getStackTrace())
                .map(StackTraceElement::getClassName)
                .anyMatch(name -> name.startsWith("dev.risky") && !name.contains("Test"));
    }

    @Test
    void nothingBlocksButAFaultsLog() {
        BlockHound.install(hound -> hound.allowBlockingCallsInside("ch.qos.logback.classic.Logger", "callAppenders")
                // The JVM reads a class when it is first used, on whichever thread that is.
                .allowBlockingCallsInside("java.lang.ClassLoader", "loadClass")
                .blockingMethodCallback(method -> blocked.add(new Error(method.toString()))));

        try (App app = App.react(Handlers.class, "test.with=actuator")) {
            blocked.clear();
            assertThat(Stream.of("/ok", "/missing", "/early", "/down", "/broken", "/no/where")
                            .map(path -> app.get(path).status()))
                    .containsExactly(200, 404, 404, 503, 500, 404);
            app.post("/orders", "{\"lines\":[{\"how_many\":0}]}").isProblem(400, "invalid");
            assertThat(blocked).filteredOn(EventLoopTest::isRiskys).isEmpty();

            app.get("/blocks");
            assertThat(blocked)
                    .filteredOn(EventLoopTest::isRiskys)
                    .as("the check can see a block")
                    .isNotEmpty();
        }
    }
}
