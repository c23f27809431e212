package dev.risky.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;

/** Measures what one run of an {@link ErrorPathsTest} costs, beside one repetition of a plain test with the same body. */
public final class ErrorPathsCost {

    private static final int CALLS = 20;
    private static final int RUNS = 1 + CALLS * 9;

    static class Seats {
        @Risky
        public Result<Integer, Failure> reserve() {
            return Result.ok(1);
        }
    }

    @EnableAutoConfiguration
    @Import(Seats.class)
    static class Application {}

    private static Seats seats;

    /** The two tests that are measured. */
    public static class Cases {
        @ErrorPathsTest(Seats.class)
        public void injected() {
            plain();
        }

        @RepeatedTest(RUNS)
        public void plain() {
            assertThat(Stream.generate(seats::reserve).limit(CALLS)).hasSize(CALLS);
        }
    }

    private ErrorPathsCost() {}

    public static void main(String[] arguments) {
        try (ConfigurableApplicationContext app = new SpringApplicationBuilder(Application.class)
                .web(WebApplicationType.NONE)
                .run("--logging.level.root=warn", "--risky.facades.enabled=false", "--spring.main.banner-mode=off")) {
            seats = app.getBean(Seats.class);
            // The first round includes loading the classes, as a real test run does.
            for (int round = 1; round <= 5; round++) {
                double injected = millisOfARun("injected");
                System.out.printf(
                        "Round %d: %.2f ms a run; the plain test takes %.2f ms%n",
                        round, injected, millisOfARun("plain"));
            }
        }
    }

    private static double millisOfARun(String test) {
        long start = System.nanoTime();
        assertThat(Launched.runsOf(Cases.class, test)).hasSize(RUNS).noneMatch(run -> run.contains("FAILED"));
        return (System.nanoTime() - start) / 1e6 / RUNS;
    }
}
