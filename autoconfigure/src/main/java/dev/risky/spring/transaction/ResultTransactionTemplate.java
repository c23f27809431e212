package dev.risky.spring.transaction;

import dev.risky.Result;
import dev.risky.spring.returns.ResultWrappers;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.TransactionCallback;
import org.springframework.transaction.support.TransactionOperations;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * A template that rolls back when its callback returns an Err. For any other value it behaves as
 * {@link TransactionTemplate} does.
 */
final class ResultTransactionTemplate extends TransactionTemplate {

    private static final long serialVersionUID = 1L;

    ResultTransactionTemplate(PlatformTransactionManager manager, TransactionDefinition definition) {
        super(manager, definition);
    }

    @Override
    public <T> @Nullable T execute(TransactionCallback<T> callback) {
        RollbackPolicy policy = policyFor(this, callback);
        return super.execute(status -> run(policy, status, () -> callback.doInTransaction(status)));
    }

    static RollbackPolicy policyFor(TransactionOperations template, Object callback) {
        return new RollbackPolicy(
                template instanceof TransactionDefinition definition && definition.isReadOnly(),
                () -> "the transaction template in "
                        + callback.getClass().getNestHost().getSimpleName());
    }

    /** Runs the work inside the transaction, and applies the Result in the work's return value to that transaction. */
    @SuppressWarnings("try") // The resource is never read; it only has to stay open while the work runs.
    static <T> @Nullable T run(RollbackPolicy policy, TransactionStatus status, Supplier<@Nullable T> work) {
        policy.begin(new TransactedWork.OnThread(status));
        T value;
        try (EntityChanges watching = policy.watchEntities(status)) {
            value = work.get();
        }
        Object content = ResultWrappers.peek(value);
        if (content instanceof Result.Err<?, ?> err) {
            policy.settleErr(false, err::error);
        } else if (content instanceof Result.Ok<?, ?>) {
            policy.expectCommit();
        }
        return value;
    }
}
