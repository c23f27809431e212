package dev.risky.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.Catches;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.annotation.RiskyFacade;
import dev.risky.spring.client.RiskyClients;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.interceptor.SimpleKey;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Import;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.client.RestClient;
import org.springframework.web.service.annotation.GetExchange;
import reactor.core.publisher.Mono;

/** The nested classes hold the tests that are under test. Maven does not run a nested class by itself. */
class ErrorPathsExtensionTest {

    enum SeatError {
        @Problem(status = 409)
        TAKEN,
        @Problem(status = 503)
        DOWN
    }

    sealed interface CardError {
        @Problem(status = 402)
        record Declined() implements CardError {}

        @Problem(status = 503)
        @Catches
        record BankDown(IllegalStateException cause) implements CardError {}
    }

    static class Seats {
        @Risky
        @Transactional
        public Result<Integer, SeatError> reserve() {
            return Result.ok(1);
        }

        @Risky
        @Cacheable("prices")
        @ErrorPath(Alert.class)
        public Result<Integer, SeatError> price() {
            return Result.ok(9);
        }

        @Risky
        public CompletableFuture<Result<Integer, SeatError>> soon(Runnable work) {
            return CompletableFuture.runAsync(work).thenApply(done -> Result.ok(1));
        }

        @Risky
        public Mono<Result<Integer, SeatError>> lazily(Runnable work) {
            return Mono.fromRunnable(work).thenReturn(Result.ok(1));
        }

        @Risky
        public Result<Integer, Failure> general() {
            return Result.ok(1);
        }
    }

    static class Alert implements Tap<SeatError> {
        final List<SeatError> seen = new CopyOnWriteArrayList<>();

        @Override
        public void accept(SeatError error, Call call) {
            seen.add(error);
        }
    }

    static class Bank {
        final AtomicInteger charges = new AtomicInteger();

        public int charge() {
            return charges.incrementAndGet();
        }
    }

    @RiskyFacade(Bank.class)
    interface Cards {
        Result<Integer, CardError> charge();
    }

    interface SeatClient {
        @GetExchange("/seat")
        Result<Integer, SeatError> reserve();
    }

    @RestController
    record SeatController(Seats seats) {
        @GetMapping("/seat")
        Result<Integer, SeatError> reserve() {
            return seats.reserve();
        }
    }

    @EnableAutoConfiguration
    @EnableCaching
    @Import({Seats.class, Alert.class, Bank.class, SeatController.class})
    static class Application {}

    private static ConfigurableApplicationContext app;
    private static Seats seats;
    private static Cards cards;
    private static SeatClient client;

    @BeforeAll
    static void start() {
        app = SpringApplication.run(Application.class, "--server.port=0", "--server.address=127.0.0.1");
        seats = app.getBean(Seats.class);
        cards = app.getBean(Cards.class);
        client = app.getBean(RiskyClients.class)
                .create(
                        SeatClient.class,
                        RestClient.create(
                                "http://127.0.0.1:" + app.getEnvironment().getProperty("local.server.port")));
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    public static class Cases {
        @BeforeEach
        @AfterEach
        void callsAroundTheTestNeverFail() {
            ResultAssert.assertThat(seats.reserve()).isOk();
        }

        @ErrorPathsTest({Seats.class, Cards.class})
        public void threeCalls(Injection injection) {
            List<Result<?, ?>> results = List.of(seats.reserve(), seats.reserve(), cards.charge());

            int failing = !injection.isPresent()
                    ? -1
                    : injection.method().equals("Cards.charge") ? 2 : injection.callNumber() - 1;
            for (int index = 0; index < results.size(); index++) {
                assertThat(results.get(index))
                        .isEqualTo(
                                index == failing
                                        ? Result.err(injection.error())
                                        : results.get(index)
                                                .toOptional()
                                                .map(Result::ok)
                                                .orElseThrow());
            }
        }

        @ErrorPathsTest(Seats.class)
        public void advice(Injection injection) {
            Cache prices = app.getBean(CacheManager.class).getCache("prices");
            prices.clear();
            app.getBean(Alert.class).seen.clear();

            Result<Integer, SeatError> price = seats.price();
            app.getBean(TransactionTemplate.class).executeWithoutResult(status -> {
                assertThat(seats.reserve().isErr()).isEqualTo(status.isRollbackOnly());
                status.setRollbackOnly();
            });

            assertThat(prices.get(SimpleKey.EMPTY) != null).isEqualTo(price.isOk());
            assertThat(app.getBean(Alert.class).seen).isEqualTo(price.isOk() ? List.of() : List.of(injection.error()));
        }

        @ErrorPathsTest(
                value = {Seats.class, Cards.class},
                lostAnswers = true)
        public void lostAnswers(Injection injection) {
            AtomicInteger bodies = app.getBean(Bank.class).charges;
            bodies.set(0);

            Stream<Result<?, ?>> results = Stream.of(
                    cards.charge(),
                    seats.soon(bodies::incrementAndGet).join(),
                    seats.lazily(bodies::incrementAndGet).block());

            assertThat(results.filter(Result::isErr)).hasSize(injection.isPresent() ? 1 : 0);
            assertThat(bodies).hasValue(!injection.isPresent() || injection.isLostAnswer() ? 3 : 2);
        }

        @ErrorPathsTest({Seats.class, SeatClient.class})
        public void overHttp(Injection injection) {
            assertThat(client.reserve())
                    .isEqualTo(injection.isPresent() ? Result.err(injection.error()) : Result.ok(1));
        }

        @ErrorPathsTest(Seats.class)
        public void failure() {
            assertThat(seats.general()).isNotNull();
        }

        @ErrorPathsTest(Seats.class)
        public void assumesSuccess() {
            ResultAssert.assertThat(seats.reserve()).isOk();
        }

        @ErrorPathsTest({Seats.class, Cards.class})
        public void oneOfTwo() {
            ResultAssert.assertThat(seats.reserve()).isOk();
        }

        @ErrorPathsTest(Cards.class)
        public void noCall() {
            ResultAssert.assertThat(seats.reserve()).isOk();
        }

        @ErrorPathsTest(Seats.class)
        public void differs(Injection injection) {
            assertThat(injection.isPresent() || seats.reserve().isOk()).isTrue();
        }

        @ErrorPathsTest(Seats.class)
        public void tooMany() {
            assertThat(Stream.generate(seats::reserve).limit(250)).hasSize(250);
        }
    }

    public static class Neighbour {
        @RepeatedTest(20)
        void seesNoInjection() {
            assertThat(Stream.generate(seats::reserve).limit(20)).allMatch(Result::isOk);
        }
    }

    @Test
    void eachCallFailsWithEachVariantOnce() {
        assertThat(Launched.runsOf(Cases.class, "threeCalls"))
                .containsExactly(
                        "nothing is injected",
                        "Seats.reserve #1 gives taken",
                        "Seats.reserve #1 gives down",
                        "Seats.reserve #2 gives taken",
                        "Seats.reserve #2 gives down",
                        "Cards.charge #1 gives declined",
                        "Cards.charge #1 gives bank-down");
        ResultAssert.assertThat(seats.reserve()).isOk();
    }

    @Test
    void transactionsCachesAndTapsSeeAReturnedErr() {
        assertThat(Launched.runsOf(Cases.class, "advice")).hasSize(5).noneMatch(run -> run.contains("FAILED"));
    }

    @Test
    void aLostAnswerRunsTheBodyOfAFacadeAFutureAndAMono() {
        assertThat(Launched.runsOf(Cases.class, "lostAnswers"))
                .hasSize(10)
                .noneMatch(run -> run.contains("FAILED"))
                .contains(
                        "Cards.charge #1 runs, but gives bank-down",
                        "Seats.soon #1 runs, but gives down",
                        "Seats.lazily #1 runs, but gives down");
    }

    @Test
    void aClientAndAServersThreadAreReached() {
        assertThat(Launched.runsOf(Cases.class, "overHttp"))
                .hasSize(5)
                .contains("SeatClient.reserve #1 gives taken", "Seats.reserve #1 gives down")
                .noneMatch(run -> run.contains("FAILED"));
    }

    @Test
    void aFailureHasOneRunForEachKind() {
        assertThat(Launched.runsOf(Cases.class, "failure"))
                .hasSize(1 + Failure.Kind.values().length)
                .contains("Seats.general #1 gives not-found");
    }

    @Test
    void aFailingRunNamesItsInjection() {
        assertThat(Launched.runsOf(Cases.class, "assumesSuccess").get(1))
                .contains("FAILED When Seats.reserve #1 gives taken: Expected an Ok");
    }

    @Test
    void aTestThatMakesNoCallFails() {
        assertThat(Launched.runsOf(Cases.class, "noCall"))
                .singleElement()
                .asString()
                .contains("called no @Risky method of Cards");
    }

    @Test
    void aNamedBeanThatIsNeverCalledFailsTheTest() {
        assertThat(Launched.runsOf(Cases.class, "oneOfTwo"))
                .singleElement()
                .asString()
                .contains("called no @Risky method of Cards,");
    }

    @Test
    void aRunThatMissesItsCallFails() {
        assertThat(Launched.runsOf(Cases.class, "differs").get(1)).contains("never made call #1 of Seats.reserve");
    }

    @Test
    void overFiveHundredRunsAreRefused() {
        assertThat(Launched.runsOf(Cases.class, "tooMany"))
                .singleElement()
                .asString()
                .contains("over 500 runs", "maxRuns");
    }

    @Test
    void parallelTestsDoNotDisturbEachOther() {
        assertThat(Launched.runsOf(LauncherDiscoveryRequestBuilder.request()
                        .selectors(
                                DiscoverySelectors.selectClass(Neighbour.class),
                                DiscoverySelectors.selectMethod(Cases.class, "threeCalls", Injection.class),
                                DiscoverySelectors.selectMethod(Cases.class, "overHttp", Injection.class))
                        .configurationParameter("junit.jupiter.execution.parallel.enabled", "true")
                        .configurationParameter("junit.jupiter.execution.parallel.mode.default", "concurrent")
                        .configurationParameter("junit.jupiter.execution.parallel.config.strategy", "fixed")
                        .configurationParameter("junit.jupiter.execution.parallel.config.fixed.parallelism", "4")))
                .hasSize(20 + 7 + 5)
                .noneMatch(run -> run.contains("FAILED"));
    }
}
