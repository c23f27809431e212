package dev.risky.spring.aop;

import dev.risky.EarlyReturn;
import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** All that reflection can tell about one method that returns a Result, resolved and checked before its first call. */
@Internal
public final class MethodPlan {

    final Method method;
    final MethodMeters.Calls calls;
    final Taps taps;

    private final DirectCall direct;
    private final String name;
    private final boolean async;
    private final @Nullable Class<?> errorType;
    private final @Nullable ConversionRules rules;
    private final List<Class<?>> commitsOn;

    MethodPlan(
            Method method,
            String name,
            boolean async,
            @Nullable Class<?> errorType,
            @Nullable ConversionRules rules,
            MethodMeters.Calls calls,
            Taps taps,
            List<Class<?>> commitsOn) {
        this.method = method;
        this.direct = new DirectCall(method);
        this.name = name;
        this.async = async;
        this.errorType = errorType;
        this.rules = rules;
        this.calls = calls;
        this.taps = taps;
        this.commitsOn = commitsOn;
    }

    /** As in {@code OrderService.place(Cart)}. */
    public String name() {
        return name;
    }

    public boolean isAsync() {
        return async;
    }

    boolean isRisky() {
        return rules != null;
    }

    /** What makes the error that {@code @Risky} gives for this exception, or null when it gives none. */
    public @Nullable Supplier<Object> ruleFor(Throwable thrown) {
        return rules == null ? null : rules.ruleFor(thrown);
    }

    public boolean hasCommitOnErr() {
        return !commitsOn.isEmpty();
    }

    public boolean commitsOn(Object error) {
        return commitsOn.stream().anyMatch(type -> type.isInstance(error));
    }

    /** The result in the form that the method declares. */
    public Object asReturned(Result<?, ?> result) {
        return async ? CompletableFuture.completedFuture(result) : result;
    }

    /** Goes on with a call, so that an early return comes back as the returned Err that it stands for. */
    public @Nullable Object proceed(MethodInvocation invocation) throws Throwable {
        return proceed(invocation, false);
    }

    @Nullable
    Object proceed(MethodInvocation invocation, boolean isLastAdvice) throws Throwable {
        Object returned;
        try {
            returned = isLastAdvice ? direct.proceed(invocation) : invocation.proceed();
        } catch (Throwable thrown) {
            return asReturned(earlyErr(thrown));
        }
        if (async && returned instanceof CompletionStage<?> stage) {
            return Stages.follow(stage, (value, failure) -> failure == null ? present(value) : earlyErr(failure));
        }
        return present(returned);
    }

    /** The Err for this method's own early return. Anything else is thrown on. */
    Result<?, ?> earlyErr(Throwable thrown) throws Throwable {
        if ((thrown instanceof EarlyReturn ? thrown : Causes.unwrap(thrown)) instanceof EarlyReturn early
                && !early.isScoped()) {
            if (errorType != null && errorType.isInstance(early.error())) {
                return Result.err(early.error());
            }
            Supplier<Object> rule = ruleFor(early);
            if (rule != null) {
                return Result.err(rule.get());
            }
        }
        throw thrown;
    }

    /** The Err that the rules give for an exception. When they give none, it is thrown on. */
    Result<?, ?> convert(Throwable thrown) throws Throwable {
        Supplier<Object> rule = ruleFor(thrown);
        if (rule != null) {
            return Result.err(rule.get());
        }
        if (thrown instanceof EarlyReturn early
                && !early.isScoped()
                && early.error() instanceof Throwable carried
                && mayThrow(carried)) {
            throw carried;
        }
        throw thrown;
    }

    /** Only {@code @Risky} forbids null. */
    @Nullable
    Object present(@Nullable Object returned) {
        if (returned == null && isRisky()) {
            throw new NullResultException(name);
        }
        return returned;
    }

    private boolean mayThrow(Throwable thrown) {
        return thrown instanceof RuntimeException
                || thrown instanceof Error
                || ReflectionUtils.declaresException(method, thrown.getClass());
    }
}
