package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import dev.risky.EarlyReturn;
import dev.risky.Result;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.ReactiveTransaction;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.reactive.TransactionalOperator;
import org.springframework.transaction.support.TransactionOperations;
import reactor.core.publisher.Mono;

/** Gives programmatic transactions the guarantees that {@code @Transactional} methods have. */
public final class Transactions {

    private Transactions() {}

    /**
     * Runs the work in the template's transaction, and rolls back if it gives an Err. A read-only template that joins
     * a transaction leaves it unharmed. An early return counts as an Err, and then goes on to its own method or scope.
     */
    public static <T extends @Nullable Object, E> Result<T, E> execute(
            TransactionOperations template, Function<? super TransactionStatus, ? extends Result<T, E>> work) {
        boolean readOnly = template instanceof TransactionDefinition definition && definition.isReadOnly();
        Verdict verdict = new Verdict(
                readOnly,
                () -> "the transaction template in "
                        + work.getClass().getNestHost().getSimpleName());
        Result<Result<T, E>, EarlyReturn> outcome = requireNonNull(template.execute(status -> {
            verdict.begin(new TransactedWork.OnThread(status));
            Result<T, E> result;
            try {
                result = requireNonNull(
                        work.apply(status), "The work gave null. Return Result.ok(...) or Result.err(...).");
            } catch (EarlyReturn early) {
                verdict.settleErr(false, early::error);
                return Result.err(early);
            }
            if (result.isErr()) {
                verdict.settleErr(false, result::unwrapErr);
            } else {
                verdict.expectCommit();
            }
            return Result.ok(result);
        }));
        return outcome.orElseThrow(early -> early);
    }

    /** As {@link #execute}, at each subscription. As an overload, it would need Reactor to compile a call of that one. */
    public static <T extends @Nullable Object, E> Mono<Result<T, E>> executeReactive(
            TransactionalOperator operator,
            Function<? super ReactiveTransaction, ? extends Mono<? extends Result<T, E>>> work) {
        return OperatorCall.run(operator, work);
    }
}
