package dev.risky.spring.transaction;

import dev.risky.EarlyReturn;
import dev.risky.Result;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.ReactiveTransaction;
import org.springframework.transaction.reactive.TransactionalOperator;
import reactor.core.publisher.Mono;

/** One piece of work in a {@link TransactionalOperator}. */
final class OperatorCall {
    private OperatorCall() {}

    static <T extends @Nullable Object, E> Mono<Result<T, E>> run(
            TransactionalOperator operator,
            Function<? super ReactiveTransaction, ? extends Mono<? extends Result<T, E>>> body) {
        return operator.execute(transaction -> Mono.deferContextual(context -> {
                    ReactiveWork work =
                            new ReactiveWork(context, transaction.isNewTransaction(), transaction.isNested());
                    Verdict verdict = new Verdict(
                            transaction.isReadOnly(),
                            () -> "the transactional operator in "
                                    + body.getClass().getNestHost().getSimpleName());
                    verdict.begin(work);
                    return Mono.<Result<T, E>>defer(() -> body.apply(transaction))
                            .switchIfEmpty(Mono.error(() -> new IllegalStateException(
                                    "The work gave an empty Mono. Give Result.ok(...) or Result.err(...).")))
                            .map(Result::<Result<T, E>, EarlyReturn>ok)
                            .onErrorResume(EarlyReturn.class, early -> Mono.just(Result.err(early)))
                            .doOnNext(outcome -> settle(outcome, verdict, work, transaction))
                            .doOnError(thrown -> work.leave(true))
                            .doOnCancel(() -> work.leave(true));
                }))
                .single()
                .map(outcome -> outcome.orElseThrow(early -> early));
    }

    private static void settle(
            Result<? extends Result<?, ?>, EarlyReturn> outcome,
            Verdict verdict,
            ReactiveWork work,
            ReactiveTransaction transaction) {
        if (outcome.isErr()) {
            verdict.settleErr(false, outcome.unwrapErr()::error);
        } else if (outcome.unwrap().isErr()) {
            verdict.settleErr(false, outcome.unwrap()::unwrapErr);
        } else if (!transaction.isRollbackOnly()) {
            verdict.expectCommit();
        }
        if (work.isLocalRollbackOnly()) {
            transaction.setRollbackOnly();
        }
        work.leave(transaction.isRollbackOnly());
    }
}
