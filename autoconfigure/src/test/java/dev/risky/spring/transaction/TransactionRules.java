package dev.risky.spring.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import dev.risky.spring.transaction.Work.Body;
import dev.risky.spring.transaction.Work.Step;
import jakarta.persistence.EntityNotFoundException;
import java.io.EOFException;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.dao.QueryTimeoutException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionTimedOutException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The table of guarantees, held by counting rows. Subclasses choose the database and the way to it. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class TransactionRules {

    static final Result<String, Failure> OK = Result.ok("done");
    static final Result<String, Failure> NO = Result.err(Failure.conflict("no"));

    App app;
    Work work;
    Rows rows;
    private JdbcTemplate jdbc;
    private List<String> receipts;

    abstract Stream<Object> parts();

    @BeforeAll
    void start() {
        app = App.start(Stream.concat(
                        parts(),
                        Stream.of(
                                "test.with=database",
                                App.Metered.class,
                                Work.class,
                                Work.WholeClass.class,
                                Work.Receipt.class,
                                Work.Alert.class))
                .toArray());
        work = app.bean(Work.class);
        rows = app.bean(Rows.class);
        jdbc = app.bean(JdbcTemplate.class);
        receipts = app.bean(Work.Receipt.class).sent;
        jdbc.execute("create table if not exists entry (name varchar(255) primary key)");
    }

    @AfterAll
    void stop() {
        app.close();
    }

    @BeforeEach
    void empty() {
        jdbc.update("delete from entry");
        receipts.clear();
    }

    List<String> stored() {
        return jdbc.queryForList("select name from entry order by name", String.class);
    }

    Body writing(String name, Body then) {
        return () -> {
            rows.write(name);
            return then.call();
        };
    }

    static Body throwing(Exception exception) {
        return () -> {
            throw exception;
        };
    }

    /** Runs an inner step, drops its result and gives another. */
    static Body ignoring(Body inner, Result<String, Failure> result) {
        return () -> inner.call().match(value -> result, error -> result);
    }

    @Test
    void anErrRollsBackAndAnOkCommits() throws Exception {
        for (Step step : List.<Step>of(
                work::plain, work::risky, work::jakarta, work::lenient, app.bean(Work.WholeClass.class)::run)) {
            assertThat(step.run(writing("returned", () -> NO))).isSameAs(NO);
            assertThat(step.run(writing("early", () -> Result.ok(NO.orReturn()))))
                    .isEqualTo(NO);
            assertThat(step.run(writing("ok", () -> OK))).isSameAs(OK);
            assertThat(stored()).containsExactly("ok");
            empty();
        }
    }

    @Test
    void aConvertedExceptionRollsBackUnlessARuleNamesIt() throws Exception {
        for (Step step : List.<Step>of(work::risky, work::jakarta, work::lenient)) {
            assertThat(step.run(writing("checked", throwing(new IOException()))).isErr())
                    .isTrue();
            assertThat(step.run(writing("unchecked", throwing(new IllegalStateException())))
                            .isErr())
                    .isTrue();
        }
        assertThat(work.lenient(writing("named", throwing(new EOFException()))).isErr())
                .isTrue();
        assertThat(work.lenient(writing("named unchecked", throwing(new ArithmeticException())))
                        .isErr())
                .isTrue();
        assertThat(work.jakarta(writing("named jakarta", throwing(new EOFException())))
                        .isErr())
                .isTrue();
        assertThat(stored()).containsExactlyInAnyOrder("named", "named jakarta", "named unchecked");
    }

    @Test
    void aNullResultRollsBack() {
        assertThatThrownBy(() -> work.risky(writing("null", () -> null))).hasMessageContaining("gave null");
        assertThat(stored()).isEmpty();
    }

    @Test
    void commitOnErrCommitsTheErrorsThatItNames() throws Exception {
        assertThat(work.committing(writing("a", () -> NO))).isSameAs(NO);
        assertThat(work.committing(writing("b", () -> Result.ok(NO.orReturn()))))
                .isEqualTo(NO);
        assertThat(work.committing(writing("c", throwing(new EntityNotFoundException())))
                        .isErr())
                .isTrue();
        assertThat(work.committing(writing("unforeseen", throwing(new IllegalStateException())))
                        .isErr())
                .isTrue();
        for (ShopError error : List.of(new ShopError.NoSuchFile(), ShopError.Refusal.BAD_NUMBER)) {
            assertThat(work.committingSome(() -> {
                        rows.write(error.toString());
                        return Result.err(error);
                    }))
                    .isEqualTo(Result.err(error));
        }
        assertThat(stored()).containsExactlyInAnyOrder("a", "b", "c", "NoSuchFile[]");
    }

    @Test
    void findOrCreateWorks() throws Exception {
        List<Body> finders = List.of(
                () -> work.reading(() -> NO),
                () -> work.reading(() -> Result.ok(NO.orReturn())),
                () -> work.reading(throwing(new EmptyResultDataAccessException(1))),
                () -> work.stagedReading(new EmptyResultDataAccessException(1))
                        .toCompletableFuture()
                        .join());
        for (Body finder : finders) {
            assertThat(work.risky(() ->
                            finder.call().isErr() ? writing("created", () -> OK).call() : NO))
                    .isSameAs(OK);
            assertThat(stored()).containsExactly("created");
            empty();
        }
    }

    @Test
    void aFailedStatementInAReadOnlyMethodNeverLeadsToAnOkThatIsNotStored() throws Exception {
        Body badQuery = () -> Result.ok(jdbc.queryForObject("select nothing from nowhere", String.class));
        assertThat(work.risky(writing("outer", ignoring(() -> work.reading(badQuery), OK)))
                        .isErr())
                .isTrue();
        assertThat(stored()).isEmpty();
    }

    @Test
    void theOuterErrSurvivesAnInnerOne() throws Exception {
        Result<String, Failure> outer = Result.err(Failure.forbidden("outer"));
        assertThat(work.plain(writing("outer", () -> {
                    assertThat(work.risky(writing("inner", () -> NO))).isSameAs(NO);
                    assertThat(work.reading(() -> OK)).isSameAs(OK);
                    return outer;
                })))
                .isSameAs(outer);
        assertThat(stored()).isEmpty();
    }

    @Test
    void anOuterOkOverAnInnerErrIsRefusedByName() throws Exception {
        for (Body inner : List.<Body>of(() -> NO, throwing(new IOException()), throwing(new IllegalStateException()))) {
            assertThatThrownBy(() ->
                            work.plain(writing("outer", ignoring(() -> work.risky(writing("inner", inner)), OK))))
                    .isInstanceOf(UnexpectedRollbackException.class)
                    .hasMessageContainingAll(
                            "Work.plain(Body) cannot commit",
                            "Work.risky(Body)",
                            "readOnly",
                            "@CommitOnErr",
                            "REQUIRES_NEW");
        }
        assertThat(work.committing(writing("outer", () -> work.plain(() -> NO)))
                        .unwrapErr()
                        .cause())
                .containsInstanceOf(UnexpectedRollbackException.class);
        assertThat(stored()).isEmpty();
    }

    @Test
    void requiresNewUndoesOnlyItsOwnWork() throws Exception {
        assertThat(work.risky(writing("outer", ignoring(() -> work.separate(writing("inner", () -> NO)), OK))))
                .isSameAs(OK);
        assertThat(stored()).containsExactly("outer");
    }

    @Test
    void aStageThatIsCompleteOnReturnCounts() throws Exception {
        for (CompletionStage<Result<String, Failure>> stage : List.<CompletionStage<Result<String, Failure>>>of(
                CompletableFuture.completedStage(NO),
                CompletableFuture.failedFuture(new IOException()),
                CompletableFuture.completedFuture(OK))) {
            Result<String, Failure> result = work.staged(() -> {
                        rows.write("staged");
                        return stage;
                    })
                    .toCompletableFuture()
                    .join();
            assertThat(stored()).hasSize(result.isOk() ? 1 : 0);
        }
        assertThat(stored()).hasSize(1);
    }

    @Test
    void aFailedCommitIsConvertedCountedAndTappedAsAFailure() throws Exception {
        double before = app.count("risky.calls", "method", "tapped", "outcome", "err", "error", "timeout");
        Result<String, Failure> result = work.tapped(writing("order", () -> {
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                public void beforeCommit(boolean readOnly) {
                    throw new QueryTimeoutException("at the commit");
                }
            });
            return OK;
        }));
        assertThat(result.unwrapErr().code()).isEqualTo("timeout");
        assertThat(stored()).containsExactly("alert timeout");
        assertThat(receipts).isEmpty();
        assertThat(app.count("risky.calls", "method", "tapped", "outcome", "err", "error", "timeout"))
                .isEqualTo(before + 1);
    }

    private static Body beforeCommit(Body callback, Result<String, Failure> result) {
        return () -> {
            TransactionSynchronizationManager.registerSynchronization(new TransactionSynchronization() {
                @Override
                @SuppressWarnings({"CheckReturnValue", "risky:dropped"}) // A listener's Result is dropped like this.
                public void beforeCommit(boolean readOnly) {
                    Result.attempt(callback).orElseThrow(thrown -> (RuntimeException) thrown);
                }
            });
            return result;
        };
    }

    @Test
    @SuppressWarnings("risky:commits") // Its template is meant to commit.
    void anErrThatJoinsJustBeforeTheCommitStopsItWhoeverBeganTheTransaction() throws Exception {
        Body order = writing("order", beforeCommit(() -> work.plain(writing("half", () -> NO)), OK));
        assertThat(work.risky(order)).isEqualTo(NO);
        assertThatThrownBy(() -> new TransactionTemplate(app.bean(PlatformTransactionManager.class))
                        .execute(status -> Result.attempt(order)))
                .hasMessageContaining("Work.plain(Body) joined the transaction just before its commit");
        assertThat(stored()).isEmpty();
    }

    @Test
    void aTransactionExceptionJustBeforeTheCommitLeavesNothing() throws Exception {
        Body late = throwing(new TransactionTimedOutException("too late"));
        assertThat(work.risky(writing("order", beforeCommit(late, OK)))
                        .unwrapErr()
                        .code())
                .isEqualTo("timeout");
        assertThat(stored()).isEmpty();
    }

    @Test
    void aRealDuplicateKeyIsAConflict() throws Exception {
        assertThat(work.risky(writing("twice", () -> OK))).isSameAs(OK);
        assertThat(work.risky(writing("twice", () -> OK)).unwrapErr().code()).isEqualTo("conflict");
    }

    @Test
    void aHandMadeTemplateFollowsTheSameRules() throws Exception {
        TransactionTemplate template = new TransactionTemplate(app.bean(PlatformTransactionManager.class));
        Result<String, Failure> result = Transactions.execute(template, status -> {
            rows.write("template");
            return NO;
        });
        assertThat(result).isSameAs(NO);
        assertThat(work.risky(writing(
                        "early", () -> Transactions.execute(template, status -> Result.ok(NO.orReturn())))))
                .isEqualTo(NO);
        assertThatThrownBy(() -> work.plain(ignoring(() -> Transactions.execute(template, status -> NO), OK)))
                .hasMessageContaining("the transaction template in TransactionRules");

        template.setReadOnly(true);
        assertThat(work.plain(writing("kept", ignoring(() -> Transactions.execute(template, status -> NO), OK))))
                .isSameAs(OK);
        assertThat(stored()).containsExactly("kept");
    }

    @Test
    void aHappyTapWaitsForTheOutermostCommit() throws Exception {
        assertThat(work.risky(ignoring(() -> work.tapped(() -> OK), NO))).isSameAs(NO);
        assertThat(receipts).isEmpty();

        assertThat(work.plain(() ->
                        work.tapped(() -> OK).tap(value -> assertThat(receipts).isEmpty())))
                .isEqualTo(OK);
        assertThat(receipts).containsExactly("done");
    }

    @Test
    void aHappyTapOfALateStageStillKnowsOfTheRollback() throws Exception {
        for (Result<String, Failure> outer : List.of(NO, OK)) {
            CompletableFuture<Result<String, Failure>> late = new CompletableFuture<>();
            assertThat(work.plain(() -> work.tappedLater(late) == null ? null : outer))
                    .isSameAs(outer);
            assertThat(receipts).isEmpty();
            late.complete(OK);
        }
        assertThat(receipts).containsExactly("done");
    }

    @Test
    void whatAnErrorTapWritesOutlastsTheRollback() throws Exception {
        assertThat(work.plain(writing("outer", () -> {
                    assertThat(work.tapped(() -> Result.err(Failure.forbidden("first")))
                                    .isErr())
                            .isTrue();
                    return work.tapped(writing("inner", () -> NO));
                })))
                .isSameAs(NO);
        assertThat(stored()).containsExactly("alert conflict", "alert forbidden");
    }

    /** JPA has no savepoints, so these hold for JDBC only. */
    abstract static class WithSavepoints extends TransactionRules {

        @Test
        void nestedUndoesOnlyItsOwnWorkAndItsOwnReceipts() throws Exception {
            assertThat(work.plain(writing("outer", () -> {
                                assertThat(work.tapped(() -> Result.ok("before"))
                                                .isOk())
                                        .isTrue();
                                assertThat(work.nested(writing(
                                                "inner", ignoring(() -> work.tapped(() -> Result.ok("undone")), NO))))
                                        .isSameAs(NO);
                                assertThat(work.nested(() -> work.risky(writing("deeper", () -> NO))))
                                        .isSameAs(NO);
                                return work.nested(() -> work.tapped(() -> Result.ok("after")));
                            }))
                            .isOk())
                    .isTrue();
            assertThat(stored()).containsExactly("outer");
            assertThat(app.bean(Work.Receipt.class).sent).containsExactly("before", "after");
        }
    }
}
