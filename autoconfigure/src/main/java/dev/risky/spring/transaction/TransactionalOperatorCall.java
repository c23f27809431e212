package dev.risky.spring.transaction;

import dev.risky.EarlyReturn;
import dev.risky.Result;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.ReactiveTransaction;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.Mono;

/** Runs one piece of work in a {@link TransactionalOperator}, and rolls back if the work emits an Err. */
final class TransactionalOperatorCall {

    private TransactionalOperatorCall() {}

    static <T extends @Nullable Object, E> Mono<Result<T, E>> run(
            TransactionalOperator given,
            Function<? super ReactiveTransaction, ? extends Mono<? extends Result<T, E>>> body) {
        TransactionalOperator operator = given instanceof ResultTransactionalOperator bean ? bean.delegate() : given;
        return operator.execute(transaction -> Mono.deferContextual(context -> {
                    ReactiveWorkTransactionStatus work = workIn(transaction, context);
                    return Mono.<Result<T, E>>defer(() -> body.apply(transaction))
                            .switchIfEmpty(Mono.error(() -> new IllegalStateException(
                                    "The work gave an empty Mono. Give Result.ok(...) or Result.err(...).")))
                            .map(Result::<Result<T, E>, EarlyReturn>ok)
                            .onErrorResume(EarlyReturn.class, early -> Mono.just(Result.err(early)))
                            .doOnNext(outcome -> settle(
                                    outcome.<Result<?, ?>>match(result -> result, EarlyReturn::err),
                                    body,
                                    work,
                                    transaction))
                            .doOnError(thrown -> work.leave(true))
                            .doOnCancel(() -> work.leave(true));
                }))
                .single()
                .map(outcome -> outcome.orElseThrow(early -> early));
    }

    static ReactiveWorkTransactionStatus workIn(ReactiveTransaction transaction, Object context) {
        return new ReactiveWorkTransactionStatus(context, transaction.isNewTransaction(), transaction.isNested());
    }

    /**
     * Applies the Result to the transaction, and returns whether a stream must end because its work is rolled back. A
     * read-only transaction has nothing to undo, so its stream continues.
     */
    static boolean settle(
            Result<?, ?> result, Object callback, ReactiveWorkTransactionStatus work, ReactiveTransaction transaction) {
        RollbackPolicy policy = new RollbackPolicy(
                transaction.isReadOnly(),
                () -> "the transactional operator in "
                        + callback.getClass().getNestHost().getSimpleName());
        policy.begin(work);
        if (result.isErr()) {
            policy.settleErr(false, result::unwrapErr);
        } else if (!transaction.isRollbackOnly()) {
            policy.expectCommit();
        }
        if (work.isLocalRollbackOnly()) {
            transaction.setRollbackOnly();
        }
        work.leave(transaction.isRollbackOnly());
        return work.isLocalRollbackOnly() && !transaction.isReadOnly();
    }
}
