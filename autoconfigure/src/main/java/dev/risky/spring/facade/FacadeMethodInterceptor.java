package dev.risky.spring.facade;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.MisuseException;
import dev.risky.spring.aop.SelfAdvisingMethodInterceptor;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.plan.RestOfCall;
import dev.risky.spring.returns.ReturnShape;
import dev.risky.spring.transaction.FacadeTargetTransactionInterceptor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.BridgeMethodResolver;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Implements one method of a facade: calls the matching method of the target, and wraps a plain value in an Ok. */
final class FacadeMethodInterceptor implements MethodInterceptor {
    private final Object target;
    private final Method invocable;
    private final ReturnShape shape;
    private final boolean givesResult;
    private final boolean sharesTransaction;

    FacadeMethodInterceptor(
            Class<?> facade, Method method, Class<?> targetType, Object target, MethodPlanRegistry plans) {
        ResolvedSignature wanted = new ResolvedSignature(method, facade);
        Class<?> actualType = AopProxyUtils.ultimateTargetClass(target);
        ResolvedSignature found =
                match(wanted, targetType, targetType.isAssignableFrom(actualType) ? actualType : targetType);
        this.target = target;
        this.shape = requireNonNull(ReturnShape.of(method, facade));
        this.givesResult = found.givesResult();
        this.invocable = invocable(found, wanted, target);
        // A target method with @Risky or @CommitOnErr already decides how its own transaction ends.
        MethodPlan own = givesResult ? plans.find(found.method(), found.owner()) : null;
        this.sharesTransaction = plans.beans().containsBean("riskyTransactionAdviceAdapter")
                && (own == null || !(own.isRisky() || own.hasCommitOnErr()))
                && (target instanceof ScopedObject || FacadeTargetTransactionInterceptor.installOn(target));
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        // A scoped proxy's target changes between calls, and that target has the transaction advice.
        Object actual = sharesTransaction && target instanceof ScopedObject scoped ? scoped.getTargetObject() : target;
        RestOfCall method = () -> AopUtils.invokeJoinpointUsingReflection(actual, invocable, call.getArguments());
        if (!sharesTransaction
                || (target instanceof ScopedObject && !FacadeTargetTransactionInterceptor.installOn(actual))) {
            return toResult(method.proceed());
        }
        return toResult(FacadeTargetTransactionInterceptor.call(
                new FacadeTargetTransactionInterceptor.FacadeCall(
                        SelfAdvisingMethodInterceptor.stateOf(call), givesResult, (value, none) -> toResult(value)),
                method));
    }

    @SuppressWarnings("NullAway") // An Ok may hold null, but NullAway ignores the nullness of type arguments.
    private @Nullable Object toResult(@Nullable Object returned) throws Throwable {
        if (givesResult) {
            return returned;
        }
        if (!shape.isLater()) {
            return Result.ok(returned);
        }
        return returned == null
                ? null
                : shape.follow(returned, (value, failure) -> {
                    if (failure != null) {
                        throw failure;
                    }
                    return Result.ok(value);
                });
    }

    private static ResolvedSignature match(ResolvedSignature wanted, Class<?> targetType, Class<?> actualType) {
        if (!wanted.givesResult()) {
            throw new MisuseException(
                    "The facade's " + wanted + " returns no Result.",
                    "Declare Result<T, E>, or a CompletableFuture of one; or make it a default method.");
        }
        List<ResolvedSignature> namesakes = Arrays.stream(
                        ReflectionUtils.getUniqueDeclaredMethods(targetType, ReflectionUtils.USER_DECLARED_METHODS))
                .filter(method -> method.getName().equals(wanted.method().getName())
                        && (method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC)) == 0)
                .map(method -> BridgeMethodResolver.getMostSpecificMethod(method, actualType))
                .distinct()
                .map(method -> new ResolvedSignature(method, actualType))
                .toList();
        List<ResolvedSignature> callable = namesakes.stream()
                .filter(candidate -> candidate.takesArgumentsOf(wanted))
                .toList();
        List<ResolvedSignature> narrowest = callable.stream()
                .filter(candidate -> callable.stream().allMatch(other -> other.takesArgumentsOf(candidate)))
                .toList();
        ResolvedSignature found = callable.stream()
                .filter(candidate -> candidate.hasParametersOf(wanted))
                .findFirst()
                .or(() -> narrowest.size() == 1 ? Optional.of(narrowest.get(0)) : Optional.empty())
                .orElseThrow(() -> new MisuseException(
                        "The facade's " + wanted + " fits no one method of " + targetType.getName() + ", which has "
                                + (namesakes.isEmpty() ? "none of that name" : namesakes) + ".",
                        "Give it the name and the parameters of a method of the target."));
        if (!wanted.returnsWhatComesFrom(found)) {
            throw new MisuseException(
                    "The facade's " + wanted + " cannot return what " + found + " gives.",
                    "Declare Result<T, E> for a T, Result<Void, E> for void, and a future or Mono of a Result for a future or Mono.");
        }
        return found;
    }

    private static Method invocable(ResolvedSignature found, ResolvedSignature wanted, Object target) {
        Method method = found.method();
        if (AopUtils.isJdkDynamicProxy(target)) {
            method = ClassUtils.getInterfaceMethodIfPossible(method, found.owner());
        }
        if (!method.getDeclaringClass().isInstance(target)
                || (AopUtils.isCglibProxy(target) && Modifier.isFinal(method.getModifiers()))) {
            throw new MisuseException(
                    "The facade's " + wanted + " stands for " + found + ", which the target's proxy does not pass on.",
                    "Make it a method that is not final and, for a JDK proxy, part of an interface.");
        }
        return method;
    }
}
