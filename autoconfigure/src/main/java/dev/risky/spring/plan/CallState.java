package dev.risky.spring.plan;

import static java.util.Objects.requireNonNull;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.problem.FromVariant;
import dev.risky.spring.tap.TransactionEnds;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/**
 * Records whether the work of one call was committed or rolled back. Transaction and cache advice write the state, and
 * exception conversion and taps read it, because a return value or an exception alone does not tell.
 *
 * <p>Only a cancel is synchronized. Otherwise a call moves between threads only through a future or an executor, and so is on one
 * thread at a time.
 */
@Internal
public final class CallState {

    private final MethodPlan plan;

    private Result.@Nullable Ok<?, ?> given;
    private Result.@Nullable Ok<?, ?> lasting;
    private TransactionEnds.@Nullable End ownTransaction;
    private boolean cancelled;
    private boolean bodyStarted;
    private boolean undone;
    private boolean withdrawn;
    private boolean committed;
    private @Nullable Throwable afterCommit;
    private @Nullable Throwable fromCommit;
    private @Nullable Throwable converted;
    private @Nullable Supplier<Object> conversion;

    public CallState(MethodPlan plan) {
        this.plan = plan;
    }

    public MethodPlan plan() {
        return plan;
    }

    public void startBody() {
        bodyStarted = true;
    }

    public boolean hasBodyStarted() {
        return bodyStarted;
    }

    /**
     * Records a reactive transaction that the call has begun, whose commit goes on even if the caller cancels. Returns
     * false if the caller has cancelled already, which Reactor may fail to tell a transaction that is just beginning.
     */
    public synchronized boolean beginOwnTransaction(TransactionEnds.End end) {
        ownTransaction = end;
        return !cancelled;
    }

    /**
     * Tells the action what became of a call whose caller has cancelled. A commit that has begun goes on, so the action
     * waits for the call's own transaction. It gets the call's Ok if that transaction commits, and null otherwise.
     */
    void afterCancel(Consumer<@Nullable Object> action) {
        TransactionEnds.End end;
        synchronized (this) {
            cancelled = true;
            end = ownTransaction;
        }
        if (end == null) {
            action.accept(null);
        } else {
            end.then(isCommitted -> action.accept(isCommitted ? standingOk() : null));
        }
    }

    /** Resets the state for a new attempt, such as a retry. Work that an earlier attempt committed stays recorded. */
    public void begin() {
        given = null;
        undone = false;
        withdrawn = false;
        committed = false;
    }

    public void succeed(Result.Ok<?, ?> ok) {
        given = undone ? null : ok;
    }

    /** Records that the work is rolled back, or will be. */
    public void undo() {
        given = null;
        undone = true;
    }

    /**
     * Records that the work is rolled back although the method did not fail, so its Ok does not describe lasting work.
     * A failure uses {@link #undo} instead, because an Ok after a failure can only come from a fallback.
     */
    public void withdraw() {
        undo();
        withdrawn = true;
    }

    /** Records that the work is committed, whatever the caller's transaction does. */
    public void commit() {
        committed = true;
        lasting = given != null ? given : lasting;
    }

    public void failAtCommit(Throwable thrown) {
        undo();
        withdrawn = false;
        fromCommit = thrown;
    }

    public void failAfterCommit(Throwable thrown) {
        afterCommit = thrown;
    }

    public boolean isUndone() {
        return undone;
    }

    /** Returns whether the call's Ok describes work that is rolled back. */
    public boolean isWithdrawn() {
        return withdrawn;
    }

    public boolean isCommitted() {
        return committed;
    }

    /** Returns the Ok whose work has not been rolled back, if any, even if the call fails afterwards. */
    Result.@Nullable Ok<?, ?> standingOk() {
        return given != null ? given : lasting;
    }

    /**
     * Returns a supplier of the error that {@code @Risky} converts this exception to, or null if the exception is not
     * converted. The supplier converts only once. An exception after work that was not rolled back is never converted,
     * because an Err tells the caller that nothing happened.
     */
    @SuppressWarnings("ReferenceEquality")
    public @Nullable Supplier<Object> ruleFor(Throwable thrown) {
        Throwable cause = Causes.unwrap(thrown);
        if (standingOk() != null || (!undone && (thrown == afterCommit || cause == afterCommit))) {
            return null;
        }
        if (cause != converted) {
            Supplier<Object> rule = plan.ruleFor(thrown, thrown == fromCommit);
            conversion = rule == null ? null : SingletonSupplier.of(rule);
            converted = cause;
        }
        return conversion;
    }

    /** Returns whether {@code @CommitOnErr} commits the work despite this exception. */
    public boolean commitsDespite(Throwable thrown) {
        Supplier<Object> rule = plan.hasCommitOnErr() && !isFromDatabase(thrown) ? ruleFor(thrown) : null;
        return rule != null
                && Result.attempt(rule::get)
                        .isOkAnd(error -> plan.commitsOn(error)
                                && Stream.iterate(error, Objects::nonNull, FromVariant::inside)
                                        .noneMatch(layer -> layer instanceof Failure failure
                                                && failure.kind() == Failure.Kind.UNEXPECTED));
    }

    /** Returns the Err for an exception for which {@link #ruleFor} has a rule. */
    public Result<?, ?> errFor(Throwable thrown) {
        return Result.err(requireNonNull(ruleFor(thrown)).get());
    }

    /**
     * Returns whether the exception comes from the database. Such work cannot be committed: after a failed statement,
     * PostgreSQL turns a commit into a silent rollback.
     */
    public static boolean isFromDatabase(Throwable thrown) {
        return Causes.includeAny(thrown, Set.of("java.sql.SQLException", "io.r2dbc.spi.R2dbcException"));
    }
}
