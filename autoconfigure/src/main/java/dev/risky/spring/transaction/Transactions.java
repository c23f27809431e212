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
