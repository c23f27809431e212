package dev.risky.spring.scale;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.risky.Failure;
import dev.risky.Parse;
import dev.risky.Result;
import dev.risky.Rules;
import dev.risky.annotation.Problem;
import dev.risky.annotation.ProblemHeader;
import dev.risky.annotation.Risky;
import dev.risky.process.Command;
import dev.risky.spring.App;
import dev.risky.spring.client.OddServer;
import dev.risky.spring.client.RiskyClients;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.http.client.JdkClientHttpRequestFactory;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;

/** Gives an application input past each limit, in a JVM with a small heap and a deadline that only a hang can miss. */
class SmallHeapTest {

    private static final String HUGE = "9".repeat(2_000_000);

    @Problem(status = 409)
    record Taken(@ProblemHeader("X-Name") @JsonIgnore String name) {}

    @RestController
    static class Handlers {
        @PostMapping("/deep")
        Result<Void, Failure> deep(@RequestBody Object body) {
            return Result.ok();
        }

        @GetMapping("/violations")
        Result<List<Integer>, Failure> violations() {
            return Rules.<List<Integer>>of()
                    .each("", list -> list, Rules.<Integer>of().check("", n -> n > 0, "Min", "is 0"))
                    .validate(Collections.nCopies(1_000_000, 0));
        }

        @GetMapping("/header")
        Result<Void, Taken> header() {
            return Result.err(new Taken(HUGE));
        }

        @GetMapping("/line")
        Result<Void, Failure> line() {
            return Result.err(Failure.unavailable("Down").withNote(HUGE));
        }

        @Risky
        @GetMapping("/causes")
        public Result<Void, Failure> causes() {
            RuntimeException chain = new IllegalStateException("root cause");
            for (int link = 0; link < 20_000; link++) {
                chain = new IllegalStateException("again", chain);
                chain.setStackTrace(new StackTraceElement[0]);
            }
            throw chain;
        }
    }

    public static void main(String[] arguments) throws IOException {
        try (App app = App.serve(Handlers.class, "risky.client.error-body-timeout=2s");
                OddServer other = new OddServer()) {
            System.out.println(app.post("/deep", "[".repeat(100_000)).at("$.detail"));
            System.out.println("omitted " + app.get("/violations").at("$.errorsOmitted"));
            System.out.println("header " + app.get("/header").status());
            app.get("/line").isProblem(503, "unavailable");
            app.get("/causes").isProblem(500, "unexpected");
            System.out.println(Parse.toDecimal(HUGE).unwrapErr().message());
            for (int bytesAtOnce : List.of(8192, 0)) {
                other.plays(client -> {
                    OddServer.head(client, 409);
                    for (int count = 0; count < 1_000_000; count++) {
                        client.getOutputStream().write(new byte[bytesAtOnce]);
                        Thread.sleep(bytesAtOnce == 0 ? 100 : 0);
                    }
                });
                app.bean(RiskyClients.class)
                        .retrieve(
                                RestClient.builder()
                                        .requestFactory(new JdkClientHttpRequestFactory())
                                        .build()
                                        .get()
                                        .uri(other.address()),
                                String.class,
                                Failure.class)
                        .unwrapErr();
            }
        }
        System.out.println("closed context collected: " + isCollected(new SimpleMeterRegistry()));
    }

    /** The registry outlives its context, as it does in a connection pool's thread-local. */
    private static boolean isCollected(MeterRegistry registry) {
        WeakReference<Object> closed = new WeakReference<>(new SpringApplicationBuilder(Counted.class)
                .web(WebApplicationType.NONE)
                .registerShutdownHook(false)
                .initializers(context -> context.getBeanFactory().registerSingleton("registry", registry))
                .run());
        ((ConfigurableApplicationContext) closed.get()).close();
        // Boot's logging keeps the latest environment, and Spring's caches hold soft references.
        App.start().close();
        System.gc();
        System.gc();
        return closed.refersTo(null) && !registry.getMeters().isEmpty();
    }

    @EnableAutoConfiguration
    static class Counted {
        @Risky
        public Result<Void, Failure> call() {
            return Result.ok();
        }
    }

    @Test
    void inputPastALimitIsCutOrRefusedAndTheLimitIsNamed() {
        String output = Command.of(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx128m",
                        "-XX:TieredStopAtLevel=1",
                        "-XX:+UseSerialGC",
                        "-XX:SoftRefLRUPolicyMSPerMB=0",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SmallHeapTest.class.getName())
                .withTimeout(Duration.ofMinutes(3))
                .run()
                .orElseThrow(AssertionError::new)
                .stdout();

        assertThat(output.lines()).allMatch(line -> line.length() < 11_000);
        assertThat(output)
                .contains(
                        "The request body is too large or too deeply nested",
                        "omitted 999900",
                        "header 409",
                        "is longer than 2048 characters",
                        "root cause",
                        "in at most 1000 characters",
                        "Raise risky.client.max-error-body",
                        "Raise risky.client.error-body-timeout",
                        "closed context collected: true");
    }
}
