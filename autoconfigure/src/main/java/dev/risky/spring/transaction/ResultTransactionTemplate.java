package dev.risky.spring.transaction;

import dev.risky.Result;
import dev.risky.spring.plan.Carriers;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.TransactionStatus;
import org.springframework.transaction.support.TransactionCallback;
import org.springframework.transaction.support.TransactionOperations;
import org.springframework.transaction.support.TransactionTemplate;

/** A template that rolls back when its callback gives an Err. To any other value it does what Spring's does. */
final class ResultTransactionTemplate extends TransactionTemplate {

    private static final long serialVersionUID = 1L;

    ResultTransactionTemplate(PlatformTransactionManager manager, TransactionDefinition definition) {
        super(manager, definition);
    }

    @Override
    public <T> @Nullable T execute(TransactionCallback<T> callback) {
        Verdict verdict = verdictFor(this, callback);
        return super.execute(status -> run(verdict, status, () -> callback.doInTransaction(status)));
    }

    static Verdict verdictFor(TransactionOperations template, Object callback) {
        return new Verdict(
                template instanceof TransactionDefinition definition && definition.isReadOnly(),
                () -> "the transaction template in "
                        + callback.getClass().getNestHost().getSimpleName());
    }

    /** Runs the work inside the transaction, and settles that by the Result in what the work gives. */
    @SuppressWarnings("try") // The watch only has to last as long as the work.
    static <T> @Nullable T run(Verdict verdict, TransactionStatus status, Supplier<@Nullable T> work) {
        verdict.begin(new TransactedWork.OnThread(status));
        T value;
        try (EntityChanges watching = verdict.watchEntities(status)) {
            value = work.get();
        }
        Object content = Carriers.peek(value);
        if (content instanceof Result.Err<?, ?> err) {
            verdict.settleErr(false, err::error);
        } else if (content instanceof Result.Ok<?, ?>) {
            verdict.expectCommit();
        }
        return value;
    }
}
