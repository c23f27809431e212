package dev.risky.spring.facade;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.RiskyFacade;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.context.annotation.Profile;
import org.springframework.context.annotation.Scope;
import org.springframework.context.annotation.ScopedProxyMode;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** A facade's Err says that nothing happened, so its target's transaction must agree. */
class FacadeTransactionTest {

    interface Books {
        void book(Callable<?> work) throws Exception;

        void keep(Callable<?> work) throws Exception;

        void read(Callable<?> work) throws Exception;

        Result<Void, Failure> result(Callable<?> work) throws Exception;

        CompletableFuture<String> later(Callable<?> work) throws Exception;
    }

    @Transactional
    static class SqlBooks implements Books {
        @Override
        public void book(Callable<?> work) throws Exception {
            work.call();
        }

        @Override
        @Transactional(noRollbackFor = IOException.class)
        public void keep(Callable<?> work) throws Exception {
            work.call();
        }

        @Override
        @Transactional(readOnly = true)
        public void read(Callable<?> work) throws Exception {
            work.call();
        }

        @Override
        public Result<Void, Failure> result(Callable<?> work) throws Exception {
            work.call();
            return Result.ok();
        }

        @Async
        @Override
        public CompletableFuture<String> later(Callable<?> work) throws Exception {
            work.call();
            return CompletableFuture.completedFuture("booked");
        }
    }

    @Scope(value = "prototype", proxyMode = ScopedProxyMode.TARGET_CLASS)
    static class ScopedBooks extends SqlBooks {}

    @EnableAsync
    static class Asynchronous {}

    @Profile("books")
    @RiskyFacade(Books.class)
    interface SafeBooks {
        Result<Void, Failure> book(Callable<?> work);

        Result<Void, Failure> keep(Callable<?> work);

        Result<Void, Failure> read(Callable<?> work);

        Result<Void, Failure> result(Callable<?> work);

        CompletableFuture<Result<String, Failure>> later(Callable<?> work);
    }

    @Profile("books")
    @RiskyFacade(Books.class)
    interface TransactionalBooks {
        @Transactional
        Result<Void, Failure> keep(Callable<?> work);
    }

    private App app;
    private Ledger ledger;

    private SafeBooks start(Class<?> target, boolean classProxy) {
        app = App.start(
                Ledger.Unmanaged.class,
                Asynchronous.class,
                target,
                "spring.profiles.active=books",
                "spring.aop.proxy-target-class=" + classProxy);
        ledger = app.bean(Ledger.class);
        return app.bean(SafeBooks.class);
    }

    @AfterEach
    void stop() {
        app.close();
    }

    private Object writeAndFail() throws IOException {
        ledger.write("entry");
        throw new IOException();
    }

    static Stream<Arguments> targets() {
        return Stream.of(
                Arguments.of(SqlBooks.class, true),
                Arguments.of(SqlBooks.class, false),
                Arguments.of(ScopedBooks.class, true));
    }

    @ParameterizedTest
    @MethodSource("targets")
    void aCheckedExceptionThatBecomesAnErrLeavesNoRow(Class<?> target, boolean classProxy) {
        SafeBooks books = start(target, classProxy);

        assertThat(List.of(
                        books.book(this::writeAndFail),
                        books.result(this::writeAndFail),
                        books.later(this::writeAndFail).join()))
                .allMatch(result -> result.unwrapErr().cause().orElseThrow() instanceof IOException);
        assertThat(ledger.stored()).isEmpty();
    }

    @Test
    void anOkCommitsAndHasThePlainValue() {
        assertThat(start(SqlBooks.class, true)
                        .later(() -> {
                            ledger.write("entry");
                            return null;
                        })
                        .join())
                .isEqualTo(Result.ok("booked"));
        assertThat(ledger.stored()).containsExactly("entry");
    }

    @Test
    void aDirectCallerStillGetsSpringsRule() {
        SafeBooks books = start(SqlBooks.class, true);
        assertThat(books.book(() -> null).isOk()).isTrue();

        assertThatThrownBy(() -> app.bean(Books.class).book(this::writeAndFail)).isInstanceOf(IOException.class);
        assertThat(ledger.stored()).containsExactly("entry");
    }

    @Test
    void theTargetsNoRollbackForStillCommits() {
        assertThat(start(SqlBooks.class, true).keep(this::writeAndFail).isErr()).isTrue();
        assertThat(ledger.stored()).containsExactly("entry");
    }

    @Test
    void theFacadesOwnTransactionRollsBackWhateverTheTargetsRules() {
        start(SqlBooks.class, true);

        assertThat(app.bean(TransactionalBooks.class).keep(this::writeAndFail).isErr())
                .isTrue();
        assertThat(ledger.stored()).isEmpty();
    }

    @Test
    void aReadOnlyTargetLeavesTheCallersTransactionUnharmed() {
        SafeBooks books = start(SqlBooks.class, true);

        app.bean(TransactionTemplate.class)
                .executeWithoutResult(status -> books.read(() -> {
                            throw new IOException();
                        })
                        .tapErr(missing -> ledger.write("created")));

        assertThat(ledger.stored()).containsExactly("created");
    }

    @Test
    void aFailureAfterTheTargetsCommitIsNoErr() {
        SafeBooks books = start(SqlBooks.class, true);

        assertThatThrownBy(() -> books.book(() -> {
                    ledger.write("entry");
                    TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                        @Override
                        public void afterCommit() {
                            throw new IllegalStateException("no mail");
                        }
                    });
                    return null;
                }))
                .hasMessage("no mail");
        assertThat(ledger.stored()).containsExactly("entry");
    }
}
