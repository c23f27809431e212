package dev.risky.spring.transaction;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.aop.MethodPlan;
import dev.risky.spring.aop.MethodPlans;
import java.sql.SQLException;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.transaction.interceptor.NoRollbackRuleAttribute;
import org.springframework.transaction.interceptor.RuleBasedTransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAspectSupport;
import org.springframework.transaction.interceptor.TransactionAttribute;
import org.springframework.transaction.interceptor.TransactionAttributeSource;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/** Sits just inside Spring's transaction advice, and tells it what an Err means. */
final class RollbackOnErr implements MethodInterceptor {

    /** Carries a failure past Spring's advice, which would roll back on seeing it, to {@link #reveal}. */
    private record Hidden(Throwable failure) {}

    /** Spring also rolls back on a future that has failed already. */
    private record HiddenStage(CompletableFuture<?> stage) {}

    private final TransactionInterceptor springs;
    private final MethodPlans plans;

    RollbackOnErr(TransactionInterceptor springs, MethodPlans plans) {
        this.springs = springs;
        this.plans = plans;
    }

    /** The advice just outside Spring's. */
    static @Nullable Object reveal(MethodInvocation invocation) throws Throwable {
        Object returned = invocation.proceed();
        if (returned instanceof Hidden hidden) {
            throw hidden.failure();
        }
        return returned instanceof HiddenStage hidden ? hidden.stage() : returned;
    }

    @Override
    public @Nullable Object invoke(MethodInvocation invocation) throws Throwable {
        TransactionAttribute attribute = attributeOf(invocation);
        if (attribute == null) {
            return invocation.proceed();
        }
        MethodPlan plan = plans.of(invocation);
        Verdict verdict =
                new Verdict(TransactionAspectSupport.currentTransactionStatus(), attribute.isReadOnly(), plan::name);
        Object returned;
        try {
            returned = plan.proceed(invocation);
        } catch (Throwable thrown) {
            if (isSpared(thrown, plan, attribute, verdict)) {
                return new Hidden(thrown);
            }
            throw thrown;
        }
        if (!(returned instanceof CompletableFuture<?> stage)) {
            judge(returned, plan, verdict);
        } else if (stage.isCompletedExceptionally()) {
            Throwable failure =
                    Causes.unwrap(stage.handle((value, thrown) -> thrown).join());
            return isSpared(failure, plan, attribute, verdict) ? new HiddenStage(stage) : stage;
        } else if (stage.isDone()) {
            judge(stage.join(), plan, verdict);
        }
        return returned;
    }

    private static void judge(@Nullable Object result, MethodPlan plan, Verdict verdict) {
        if (result instanceof Result.Err<?, ?> err && !plan.commitsOn(err.error())) {
            verdict.fail();
        } else {
            verdict.expectCommit();
        }
    }

    /**
     * Settles the transaction for an exception that will become an Err further out, and says whether it must be kept
     * from Spring's advice. The exception itself travels on, for retries and breakers to see.
     */
    private static boolean isSpared(
            Throwable thrown, MethodPlan plan, TransactionAttribute attribute, Verdict verdict) {
        Supplier<Object> toError = plan.ruleFor(thrown);
        if (toError == null || isNamedByNoRollbackFor(thrown, attribute)) {
            return false;
        }
        // After a failed statement PostgreSQL turns a commit into a silent rollback.
        if (Causes.of(thrown).noneMatch(SQLException.class::isInstance)) {
            if (verdict.isReadOnlyGuest()) {
                return true;
            }
            if (plan.hasCommitOnErr() && commits(toError, plan)) {
                verdict.expectCommit();
                return true;
            }
        }
        verdict.rollBack();
        return false;
    }

    private static boolean commits(Supplier<Object> toError, MethodPlan plan) {
        return Result.attempt(toError::get)
                .isOkAnd(error -> plan.commitsOn(error)
                        && !(error instanceof Failure failure && failure.kind() == Failure.Kind.UNEXPECTED));
    }

    /** {@code rollbackOn} alone cannot tell a rule from the default, by which a checked exception commits. */
    private static boolean isNamedByNoRollbackFor(Throwable thrown, TransactionAttribute attribute) {
        return !attribute.rollbackOn(thrown)
                && attribute instanceof RuleBasedTransactionAttribute rules
                && rules.getRollbackRules().stream()
                        .anyMatch(rule -> rule instanceof NoRollbackRuleAttribute && rule.getDepth(thrown) >= 0);
    }

    private @Nullable TransactionAttribute attributeOf(MethodInvocation invocation) {
        TransactionAttributeSource source = springs.getTransactionAttributeSource();
        Object target = invocation.getThis();
        return source == null
                ? null
                : source.getTransactionAttribute(
                        invocation.getMethod(), target == null ? null : AopUtils.getTargetClass(target));
    }
}
