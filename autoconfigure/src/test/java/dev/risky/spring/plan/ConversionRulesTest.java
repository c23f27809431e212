package dev.risky.spring.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.ExceptionTranslator;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Causes;
import dev.risky.spring.ShopError;
import dev.risky.spring.ShopError.DiskDown;
import dev.risky.spring.ShopError.NoSuchFile;
import dev.risky.spring.ShopError.OutOfStock;
import dev.risky.spring.ShopError.Refusal;
import jakarta.persistence.EntityNotFoundException;
import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.aspectj.lang.annotation.Aspect;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.aop.aspectj.AspectJAroundAdvice;
import org.springframework.aop.framework.Advised;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.orm.ObjectOptimisticLockingFailureException;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.oauth2.client.ClientAuthorizationRequiredException;
import org.springframework.security.web.firewall.RequestRejectedException;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.client.ResourceAccessException;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebInputException;

class ConversionRulesTest {

    private static final OutOfStock SOLD_OUT = new OutOfStock("A", 0);
    private static App app;
    private static Runner runner;

    @Risky
    static class Runner {
        public Result<Object, ShopError> shop(Callable<Result<Object, ShopError>> body) throws Exception {
            return body.call();
        }

        public Result<Object, Failure> failure(Callable<Result<Object, Failure>> body) throws Exception {
            return body.call();
        }

        public Result<Object, IOException> io(Callable<Result<Object, IOException>> body) throws Exception {
            return body.call();
        }

        @Risky(except = RuntimeException.class)
        public Result<Object, Failure> picky(Callable<Result<Object, Failure>> body) throws Exception {
            return body.call();
        }

        public CompletionStage<Result<Object, ShopError>> later(
                Callable<CompletionStage<Result<Object, ShopError>>> body) throws Exception {
            return body.call();
        }
    }

    static class Translators {
        @Bean
        ExceptionTranslator<IllegalArgumentException, OutOfStock> badArgument() {
            return exception -> SOLD_OUT;
        }

        @Bean
        ExceptionTranslator<ArithmeticException, Failure> broken() {
            return exception -> null;
        }
    }

    @ResponseStatus(code = HttpStatus.PAYMENT_REQUIRED, reason = "secret")
    static class Unpaid extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    @Problem(status = 423, detail = "Come back later")
    static class Closed extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    @BeforeAll
    static void start() {
        app = App.start(Runner.class, Translators.class, App.Metered.class);
        runner = app.bean(Runner.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static <T> Callable<T> throwing(Exception exception) {
        return () -> {
            throw exception;
        };
    }

    @Test
    void theAdviceIsAnAspect() {
        assertThat(app.context.getBeansWithAnnotation(Aspect.class)).containsKeys("riskyAspect", "riskyTapAspect");
        assertThat(((Advised) runner).getAdvisors())
                .anyMatch(advisor -> advisor.getAdvice() instanceof AspectJAroundAdvice);
    }

    @Test
    void aReturnedResultPassesUnchanged() throws Exception {
        Result<Object, ShopError> err = Result.err(SOLD_OUT);
        assertThat(runner.shop(() -> err)).isSameAs(err);
    }

    @Test
    void errorsDenialsAndExceptedTypesAreRethrown() {
        assertThatThrownBy(() -> runner.failure(() -> {
                    throw new LinkageError();
                }))
                .isInstanceOf(LinkageError.class);
        for (Exception denial : List.of(
                new AccessDeniedException("no"),
                new IllegalStateException(new RequestRejectedException("a header has a line break")),
                new ServerWebInputException("no body"),
                new ClientAuthorizationRequiredException("calendar"),
                new BadCredentialsException("no"),
                new IllegalStateException(new AccessDeniedException("no")))) {
            assertThatThrownBy(() -> runner.failure(throwing(denial))).isSameAs(denial);
        }
        assertThatThrownBy(() -> runner.picky(throwing(new IllegalStateException())))
                .isInstanceOf(IllegalStateException.class);
    }

    @Test
    void anEarlyReturnOrUnwrapGivesThatVeryError() throws Exception {
        Failure failure = Failure.conflict("taken");
        assertThat(runner.shop(() -> Result.ok(Result.err(SOLD_OUT).orReturn())).unwrapErr())
                .isSameAs(SOLD_OUT);
        assertThat(runner.shop(() -> Result.ok(Result.err(SOLD_OUT).unwrap())).unwrapErr())
                .isSameAs(SOLD_OUT);
        assertThat(runner.picky(() -> Result.ok(Result.err(failure).orReturn())).unwrapErr())
                .isSameAs(failure);
    }

    @Test
    void anEarlyReturnOfAnExceptionGoesThroughTheRules() throws Exception {
        IOException disk = new IOException();
        assertThat(runner.shop(() -> Result.ok(Result.attempt(throwing(disk)).orReturn())))
                .isEqualTo(Result.err(new DiskDown(disk)));
        SQLException foreign = new SQLException();
        assertThatThrownBy(() -> runner.shop(
                        () -> Result.ok(Result.attempt(throwing(foreign)).orReturn())))
                .isSameAs(foreign);
    }

    @Test
    void anEarlyReturnForAnEnclosingMethodOrScopeIsNotTaken() throws Exception {
        assertThat(runner.shop(() -> Result.ok(
                        runner.failure(() -> Result.ok(Result.err(SOLD_OUT).orReturn())))))
                .isEqualTo(Result.err(SOLD_OUT));

        List<Object> reached = new ArrayList<>();
        Result<Object, ShopError> scoped = Result.scope(s ->
                reached.add(Result.attempt(() -> runner.shop(() -> Result.ok(s.get(Result.err(SOLD_OUT)))))));
        assertThat(scoped).isEqualTo(Result.err(SOLD_OUT));
        assertThat(reached).isEmpty();
    }

    @Test
    void theClosestConversionWins() throws Exception {
        assertThat(runner.shop(throwing(new EOFException())).unwrapErr()).isInstanceOf(DiskDown.class);
        assertThat(runner.shop(throwing(new FileNotFoundException())).unwrapErr())
                .isEqualTo(new NoSuchFile());
        assertThat(runner.shop(throwing(new IllegalArgumentException())).unwrapErr())
                .isSameAs(SOLD_OUT);
        assertThat(runner.shop(throwing(new NumberFormatException())).unwrapErr())
                .isSameAs(Refusal.BAD_NUMBER);
    }

    static Stream<Arguments> builtIn() {
        return Stream.of(
                Arguments.of(new DuplicateKeyException("secret"), "409 conflict"),
                Arguments.of(
                        new DataIntegrityViolationException("secret", new SQLException("secret", "23505")),
                        "409 conflict"),
                Arguments.of(
                        new DataIntegrityViolationException("secret", new SQLException("secret", "23502")),
                        "500 unexpected"),
                Arguments.of(new ObjectOptimisticLockingFailureException("secret", 1), "409 conflict"),
                Arguments.of(new EntityNotFoundException("secret"), "404 not-found"),
                Arguments.of(new EmptyResultDataAccessException("secret", 1), "404 not-found"),
                Arguments.of(new ResourceAccessException("secret", new SocketTimeoutException()), "504 timeout"),
                Arguments.of(new ExecutionException(new TimeoutException("secret")), "504 timeout"),
                Arguments.of(new ResponseStatusException(HttpStatus.GONE, "secret"), "410 gone"),
                Arguments.of(new Unpaid(), "402 payment-required"),
                Arguments.of(new Closed(), "423 closed"),
                Arguments.of(new IllegalArgumentException("secret"), "500 unexpected"));
    }

    @ParameterizedTest
    @MethodSource("builtIn")
    void aWellKnownExceptionBecomesItsBuiltInFailure(Exception thrown, String expected) throws Exception {
        Failure failure = runner.failure(throwing(thrown)).unwrapErr();
        assertThat(failure.status() + " " + failure.code()).isEqualTo(expected);
        assertThat(failure.message()).doesNotContain("secret");
        assertThat(failure.cause()).containsSame(Causes.unwrap(thrown));
    }

    @Test
    void anExceptionOfTheErrorTypeIsTheErrorAndAnyOtherIsRethrownAndCounted() throws Exception {
        EOFException fits = new EOFException();
        SQLException foreign = new SQLException();
        assertThat(runner.io(throwing(fits)).unwrapErr()).isSameAs(fits);
        assertThatThrownBy(() -> runner.io(throwing(foreign))).isSameAs(foreign);
        assertThat(app.count("risky.calls", "method", "io", "outcome", "thrown", "error", "none", "fault", "true"))
                .isEqualTo(1);
        assertThat(app.count(
                        "risky.calls", "method", "io", "outcome", "err", "error", "eof-exception", "fault", "true"))
                .isEqualTo(1);
    }

    @Test
    void aBrokenTranslatorIsNamedAndLosesNothing() {
        ArithmeticException original = new ArithmeticException();
        assertThatThrownBy(() -> runner.failure(throwing(original)))
                .hasMessageContaining("'broken'")
                .hasSuppressedException(original);
    }

    @Test
    void aNullResultIsNamed() {
        assertThatThrownBy(() -> runner.failure(() -> null)).hasMessageContaining("Runner.failure(Callable) gave null");
        assertThatThrownBy(() -> runner.later(() -> null)).hasMessageContaining("Runner.later(Callable) gave null");
        assertThatThrownBy(() -> runner.later(() -> CompletableFuture.completedFuture(null))
                        .toCompletableFuture()
                        .join())
                .hasMessageContaining("Runner.later(Callable) gave null");
    }

    @Test
    void onlyThisThreadsInterruptIsRestored() throws Exception {
        assertThat(runner.failure(throwing(new InterruptedException())).isErr()).isTrue();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(runner.failure(throwing(new ExecutionException(new InterruptedException())))
                        .isErr())
                .isTrue();
        assertThat(Thread.interrupted()).isFalse();
    }

    @Test
    void aStageIsConvertedWhetherItFailsNowOrLaterAndCountedWhenItEnds() throws Exception {
        IOException disk = new IOException();
        assertThat(runner.later(throwing(disk))).isCompletedWithValue(Result.err(new DiskDown(disk)));

        double before = app.count("risky.calls", "method", "later");
        CompletableFuture<Result<Object, ShopError>> source = new CompletableFuture<>();
        CompletionStage<Result<Object, ShopError>> returned = runner.later(() -> source.thenApply(result -> result));
        assertThat(app.count("risky.calls", "method", "later")).isEqualTo(before);
        source.completeExceptionally(new ExecutionException(disk));
        assertThat(returned).isCompletedWithValue(Result.err(new DiskDown(disk)));
        assertThat(app.count("risky.calls", "method", "later")).isEqualTo(before + 1);

        assertThat(runner.later(() -> CompletableFuture.completedStage(1)
                        .thenApply(one -> Result.ok(Result.err(SOLD_OUT).orReturn()))))
                .isCompletedWithValue(Result.err(SOLD_OUT));
        assertThat(runner.later(() -> CompletableFuture.failedStage(new SQLException())))
                .isCompletedExceptionally();
    }

    @Test
    void cancellingReachesTheOriginalAndCountsOnce() throws Exception {
        double before = app.count("risky.calls", "method", "later");
        CompletableFuture<Result<Object, ShopError>> source = new CompletableFuture<>();
        runner.later(() -> source).toCompletableFuture().cancel(true);
        assertThat(source).isCancelled();
        assertThat(app.count("risky.calls", "method", "later")).isEqualTo(before + 1);
    }
}
