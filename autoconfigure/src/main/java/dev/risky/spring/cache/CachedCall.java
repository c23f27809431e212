package dev.risky.spring.cache;

import dev.risky.Result;
import dev.risky.spring.aop.ErrAsException;
import dev.risky.spring.aop.Guard;
import dev.risky.spring.aop.Rerouted;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.MethodPlans;
import dev.risky.spring.plan.ReturnShape;
import dev.risky.spring.plan.TransactionEnds.End;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.cache.interceptor.CacheInterceptor;

/**
 * Lets a cache hold only an Ok whose work lasts. Any other Result is shown to Spring's advice as an exception: the one
 * thing that every cache, even a synchronised one, neither stores nor evicts on.
 */
final class CachedCall implements Guard.Guarded {

    private final CacheInterceptor springs;
    private final MethodPlans plans;
    private final Evictions evictions;

    CachedCall(CacheInterceptor springs, MethodPlans plans) {
        this.springs = springs;
        this.plans = plans;
        this.evictions = new Evictions(springs, plans.beans());
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call, CallState state) throws Throwable {
        return ErrAsException.invoke(
                springs,
                new Rerouted(call, rest -> load(rest, state)),
                state.plan().shape(),
                result -> result.isErr() || state.isUndone());
    }

    private @Nullable Object load(MethodInvocation call, CallState state) throws Throwable {
        Object returned;
        try {
            returned = state.plan().proceed(call::proceed);
        } catch (Throwable thrown) {
            throw settleFailure(thrown, call, state);
        }
        Object content = ReturnShape.peek(returned);
        if (!state.plan().shape().namesResult()
                && !(content instanceof Result<?, ?> || content == ReturnShape.Nothing.PENDING)) {
            return returned;
        }
        // Now, on the caller's thread: a stage may end on one that knows nothing of the caller's transaction.
        End callers = plans.currentEnd();
        return state.plan().shape().follow(returned, (value, failure) -> {
            if (failure != null) {
                throw settleFailure(failure, call, state);
            }
            settle(value, call, state, callers);
            return value;
        });
    }

    private void settle(@Nullable Object value, MethodInvocation call, CallState state, End callers) {
        Object content = ReturnShape.peek(value);
        if (content instanceof Result.Ok<?, ?> ok) {
            if (!state.isCommitted() && callers.isRolledBack()) {
                state.undo();
            }
            state.succeed(ok);
            if (state.isUndone()) {
                evictions.runDeclared(call, value);
            } else if (!state.isCommitted() && callers.isOpen()) {
                callers.onRollback(evictions.ofWhatIsStored(call, value));
            }
        } else if (content instanceof Result.Err<?, ?> err && state.plan().commitsOn(err.error())) {
            evictForCommit(value, call, state);
        }
    }

    private Throwable settleFailure(Throwable thrown, MethodInvocation call, CallState state) {
        if (state.commitsDespite(thrown)) {
            evictForCommit(state.errFor(thrown), call, state);
        }
        return thrown;
    }

    private void evictForCommit(@Nullable Object err, MethodInvocation call, CallState state) {
        try {
            if (!state.isUndone()) {
                evictions.runDeclared(call, err);
            }
        } catch (RuntimeException broken) {
            state.failAfterCommit(broken);
            throw broken;
        }
    }
}
