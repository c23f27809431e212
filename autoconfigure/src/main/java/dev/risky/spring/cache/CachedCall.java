package dev.risky.spring.cache;

import dev.risky.Result;
import dev.risky.spring.aop.ErrAsExceptionInvoker;
import dev.risky.spring.aop.InterceptedMethodInvocation;
import dev.risky.spring.cache.EvictingCacheAspectSupport.OfCall;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import dev.risky.spring.tap.TransactionEnds.End;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.interceptor.CacheInterceptor;

/**
 * Runs one call through Spring's cache advice, so that only an Ok whose work is not rolled back stays cached. The
 * advice sees any other Result as an exception, because an exception is the only outcome on which every cache, even a
 * synchronised one, neither stores nor evicts.
 */
final class CachedCall {

    private final EvictingCacheAspectSupport evictions;
    private final MethodPlanRegistry plans;
    private final CallState state;
    private final ReturnShape shape;

    private Result.@Nullable Ok<?, ?> loaded;

    CachedCall(EvictingCacheAspectSupport evictions, MethodPlanRegistry plans, CallState state) {
        this.evictions = evictions;
        this.plans = plans;
        this.state = state;
        this.shape = state.plan().shape();
    }

    @Nullable
    Object run(CacheInterceptor delegate, MethodInvocation call) throws Throwable {
        Object returned;
        try {
            returned = ErrAsExceptionInvoker.withhold(
                    delegate,
                    new InterceptedMethodInvocation(call, this::load),
                    shape,
                    result -> result.isErr() || state.isWithdrawn());
        } catch (Throwable thrown) {
            throw afterLoading(thrown);
        }
        return !shape.isLater() || !shape.namesResult()
                ? returned
                : shape.follow(returned, (value, failure) -> {
                    if (failure != null) {
                        throw afterLoading(failure);
                    }
                    return value;
                });
    }

    /**
     * Records that the method succeeded, if it did. A cache failure after that success does not undo the method's work.
     */
    private Throwable afterLoading(Throwable thrown) {
        if (loaded != null) {
            state.succeed(loaded);
        }
        return thrown;
    }

    private @Nullable Object load(MethodInvocation call) throws Throwable {
        OfCall entries = evictions.of(call);
        // Find the transaction before the call, on the caller's thread. A CompletionStage may complete on a thread that
        // has no access to the transaction.
        End known = shape.namesResult() && !shape.isLazy() ? plans.currentEnd(null) : null;
        if (known != null && known.isOpen()) {
            entries.captureLookUpKeys();
        }
        Object returned;
        try {
            returned = state.plan().proceed(call::proceed);
        } catch (Throwable thrown) {
            throw settleFailure(thrown, entries);
        }
        Object content = ResultWrappers.peek(returned);
        if (known == null && !(content instanceof Result<?, ?> || content == ReturnShape.Nothing.PENDING)) {
            return returned;
        }
        return shape.defer(context -> {
            loaded = null;
            End callerTransaction = known != null ? known : plans.currentEnd(context);
            return shape.follow(returned, (value, failure) -> {
                if (failure != null) {
                    throw settleFailure(failure, entries);
                }
                settle(value, entries, callerTransaction);
                return value;
            });
        });
    }

    private void settle(@Nullable Object value, OfCall entries, End callerTransaction) {
        Object content = ResultWrappers.peek(value);
        if (content instanceof Result.Ok<?, ?> ok) {
            loaded = ok;
            if (!state.isCommitted() && callerTransaction.isRolledBack()) {
                state.withdraw();
            }
            if (state.isWithdrawn()) {
                entries.evictAsDeclared(value);
            } else if (!state.isCommitted() && callerTransaction.isOpen()) {
                callerTransaction.onRollback(entries.removalOf(value));
            }
        } else if (content instanceof Result.Err<?, ?> err && state.plan().commitsOn(err.error())) {
            evictForCommit(value, entries);
        }
    }

    private Throwable settleFailure(Throwable thrown, OfCall entries) {
        if (state.commitsDespite(thrown)) {
            evictForCommit(state.errFor(thrown), entries);
        }
        return thrown;
    }

    private void evictForCommit(@Nullable Object err, OfCall entries) {
        try {
            if (!state.isUndone()) {
                entries.evictAsDeclared(err);
            }
        } catch (RuntimeException broken) {
            state.failAfterCommit(broken);
            throw broken;
        }
    }
}
