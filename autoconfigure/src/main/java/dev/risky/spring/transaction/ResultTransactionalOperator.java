package dev.risky.spring.transaction;

import dev.risky.Result;
import dev.risky.spring.returns.ResultWrappers;
import org.reactivestreams.Publisher;
import org.springframework.transaction.reactive.TransactionCallback;
import org.springframework.transaction.reactive.TransactionalOperator;
import org.springframework.util.function.SingletonSupplier;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * An operator that rolls back when its callback emits an Err. The Err is still emitted, and ends a stream as an error
 * signal would. For any other value the operator behaves as its delegate does.
 */
record ResultTransactionalOperator(TransactionalOperator delegate) implements TransactionalOperator {

    @Override
    public <T> Flux<T> execute(TransactionCallback<T> callback) {
        return delegate.execute(transaction -> Flux.deferContextual(context -> {
            // Only a savepoint has to be recorded before the work starts. Any other transaction is left alone until
            // there is a Result.
            SingletonSupplier<ReactiveWorkTransactionStatus> work =
                    SingletonSupplier.of(() -> TransactionalOperatorCall.workIn(transaction, context));
            if (transaction.isNested()) {
                work.obtain();
            }
            Publisher<T> source = callback.doInTransaction(transaction);
            if (source instanceof Mono<T> single) {
                return single.doOnNext(value -> {
                    if (ResultWrappers.peek(value) instanceof Result<?, ?> result) {
                        TransactionalOperatorCall.settle(result, callback, work.obtain(), transaction);
                    }
                });
            }
            return Flux.from(source)
                    .takeUntil(value -> ResultWrappers.peek(value) instanceof Result.Err<?, ?> err
                            && TransactionalOperatorCall.settle(err, callback, work.obtain(), transaction));
        }));
    }
}
