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
 * Gives a template or operator that was made by hand the guarantees that {@code @Transactional} methods have. One that is
 * a bean has them already.
 */
public final class Transactions {

    private Transactions() {}

    /**
     * Runs the work in the template's transaction, and rolls back if it gives an Err. A read-only template that joins
     * a transaction leaves it unharmed. An early return counts as an Err, and then goes on to its own method or scope.
     */
    public static <T extends @Nullable Object, E> Result<T, E> execute(
            TransactionOperations template, Function<? super TransactionStatus, ? extends Result<T, E>> work) {
        Verdict verdict = ResultTransactionTemplate.verdictFor(template, work);
        AtomicReference<@Nullable EarlyReturn> exit = new AtomicReference<>();
        AtomicReference<@Nullable Result<T, E>> outcome = new AtomicReference<>();
        // The callback gives the template no value, since the application's template bean would settle it once more.
        template.executeWithoutResult(status -> ResultTransactionTemplate.run(verdict, status, () -> {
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

    /** As {@link #execute}, at each subscription. As an overload, it would need Reactor to compile a call of that one. */
    public static <T extends @Nullable Object, E> Mono<Result<T, E>> executeReactive(
            TransactionalOperator operator,
            Function<? super ReactiveTransaction, ? extends Mono<? extends Result<T, E>>> work) {
        return OperatorCall.run(operator, work);
    }
}
