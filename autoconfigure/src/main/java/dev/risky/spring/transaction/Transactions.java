package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.EarlyReturn;
import dev.risky.Result;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.ReactiveTransaction;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.reactive.TransactionalOperator;
import org.springframework.transaction.support.TransactionOperations;
import reactor.core.publisher.Mono;

/**
 * Gives a template or operator that was created by hand the guarantees that {@code @Transactional} methods have. A
 * template or operator that is a bean has them already.
 *
 * <p>An Err marks a transaction that it has joined as rollback-only, even with {@code
 * globalRollbackOnParticipationFailure=false}. An Err from a method that joins in a {@code beforeCommit} callback stops
 * the commit, as an {@code ErrException}. If such a callback throws a {@code TransactionException} at a method that
 * returns no Result, Spring does not roll back: set {@code spring.transaction.rollback-on-commit-failure=true}.
 *
 * <p>Where a method with no Result begins a reactive transaction or a savepoint, Risky sees neither that savepoint's
 * rollback nor an Err from one of its {@code beforeCommit} callbacks. Spring's reactive managers commit even after a
 * participant has thrown, but a participant's Err rolls everything back.
 *
 * <p>Taps and caches follow only the innermost transaction, such as that of {@code REQUIRES_NEW} or of a second
 * manager. On a cache miss inside a transaction the key is made twice, so keep a {@code KeyGenerator} free of side
 * effects. With {@code sync = true} and a future, the cache sees an Err as a failed load.
 */
public final class Transactions {

    private Transactions() {}

    /**
     * Runs the work in the template's transaction, and rolls back if the work returns an Err. A read-only template that
     * joins a transaction does not mark it rollback-only. An early return counts as an Err, and then propagates to the
     * method or scope that it belongs to.
     */
    public static <T extends @Nullable Object, E> Result<T, E> execute(
            TransactionOperations template, Function<? super TransactionStatus, ? extends Result<T, E>> work) {
        RollbackPolicy policy = ResultTransactionTemplate.policyFor(template, work);
        AtomicReference<@Nullable EarlyReturn> exit = new AtomicReference<>();
        AtomicReference<@Nullable Result<T, E>> outcome = new AtomicReference<>();
        // The callback returns no value, because the application's template bean would apply the Result to the
        // transaction a second time.
        template.executeWithoutResult(status -> ResultTransactionTemplate.run(policy, status, () -> {
            try {
                outcome.set(requireNonNull(
                        work.apply(status), "The work gave null. Return Result.ok(...) or Result.err(...)."));
                return outcome.get();
            } catch (EarlyReturn early) {
                exit.set(early);
                return early.err();
            }
        }));
        EarlyReturn early = exit.get();
        if (early != null) {
            throw early;
        }
        return requireNonNull(outcome.get());
    }

    /**
     * Does what {@link #execute} does, for each subscription. This method is not an overload, because callers of
     * {@code execute} would then need Reactor to compile.
     */
    public static <T extends @Nullable Object, E> Mono<Result<T, E>> executeReactive(
            TransactionalOperator operator,
            Function<? super ReactiveTransaction, ? extends Mono<? extends Result<T, E>>> work) {
        return TransactionalOperatorCall.run(operator, work);
    }
}
