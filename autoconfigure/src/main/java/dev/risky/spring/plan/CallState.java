package dev.risky.spring.plan;

import static java.util.Objects.requireNonNull;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.problem.FromVariant;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.function.SingletonSupplier;

/**
 * What became of the work of one call. Its transaction and its cache write here, and its conversion and taps read: a
 * returned value or an exception alone does not say whether the work lasted.
 *
 * <p>A call may pass from thread to thread, but only through a future or an executor, and so is on one at a time.
 */
@Internal
public final class CallState {

    private final MethodPlan plan;

    private Result.@Nullable Ok<?, ?> given;
    private Result.@Nullable Ok<?, ?> lasting;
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

    /** A retry begins again. What an earlier try committed still stands. */
    public void begin() {
        given = null;
        undone = false;
        withdrawn = false;
        committed = false;
    }

    public void succeed(Result.Ok<?, ?> ok) {
        given = undone ? null : ok;
    }

    /** The work is rolled back, or will be. */
    public void undo() {
        given = null;
        undone = true;
    }

    /** As {@link #undo}, for a method that did not fail. After a failure, an Ok can only be a fallback's. */
    public void withdraw() {
        undo();
        withdrawn = true;
    }

    /** The work lasts, whatever the caller's transaction does. */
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

    /** Whether the call's Ok tells of work that is undone. */
    public boolean isWithdrawn() {
        return withdrawn;
    }

    public boolean isCommitted() {
        return committed;
    }

    /** The Ok whose work stands, though the call may go on to fail. */
    Result.@Nullable Ok<?, ?> standingOk() {
        return given != null ? given : lasting;
    }

    /**
     * What makes the error that {@code @Risky} gives for this exception, once; null when it gives none. It gives none
     * for work that stands, since an Err says that nothing happened.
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

    /** Whether {@code @CommitOnErr} keeps the work despite this exception. */
    public boolean commitsDespite(Throwable thrown) {
        Supplier<Object> rule = plan.hasCommitOnErr() && !isFromDatabase(thrown) ? ruleFor(thrown) : null;
        return rule != null
                && Result.attempt(rule::get)
                        .isOkAnd(error -> plan.commitsOn(error)
                                && Stream.iterate(error, Objects::nonNull, FromVariant::inside)
                                        .noneMatch(layer -> layer instanceof Failure failure
                                                && failure.kind() == Failure.Kind.UNEXPECTED));
    }

    /** The Err for an exception that has a rule. */
    public Result<?, ?> errFor(Throwable thrown) {
        return Result.err(requireNonNull(ruleFor(thrown)).get());
    }

    /** Such work cannot be kept: after a failed statement, PostgreSQL turns a commit into a silent rollback. */
    public static boolean isFromDatabase(Throwable thrown) {
        return Causes.includeAny(thrown, Set.of("java.sql.SQLException", "io.r2dbc.spi.R2dbcException"));
    }
}
