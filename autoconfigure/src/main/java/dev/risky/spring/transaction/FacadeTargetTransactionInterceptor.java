package dev.risky.spring.transaction;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.aop.InterceptedMethodInvocation;
import dev.risky.spring.aop.ProxyLayers;
import dev.risky.spring.plan.CallState;
import dev.risky.spring.plan.RestOfCall;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.Pointcut;
import org.springframework.aop.PointcutAdvisor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.support.DefaultPointcutAdvisor;
import org.springframework.core.Ordered;
import org.springframework.transaction.interceptor.TransactionInterceptor;

/**
 * Replaces the transaction advice on a facade's target. In a call from the facade, the transaction ends as if the
 * target's method were the facade's: an exception that becomes an Err rolls back, and a failure after the commit is not
 * converted. Every other caller gets Spring's advice unchanged.
 */
@Internal
public final class FacadeTargetTransactionInterceptor extends TransactionInterceptor {

    private static final long serialVersionUID = 1L;
    private static final String ATTRIBUTE = FacadeCall.class.getName();
    private static final ThreadLocal<FacadeCall> STARTING = new ThreadLocal<>();

    /**
     * Describes one call from a facade to its target.
     *
     * @param givesResult whether the target's method returns a Result itself
     */
    public record FacadeCall(CallState state, boolean givesResult, ReturnShape.Handler toResult) {}

    /**
     * Runs as the target's first advice, and moves the facade call from the thread to the invocation. The invocation
     * survives the change of thread that {@code @Async} makes.
     */
    private enum FacadeCallBindingInterceptor implements MethodInterceptor {
        INSTANCE;

        @Override
        public @Nullable Object invoke(MethodInvocation call) throws Throwable {
            FacadeCall starting = STARTING.get();
            if (starting != null) {
                STARTING.remove();
                ((ProxyMethodInvocation) call).setUserAttribute(ATTRIBUTE, starting);
            }
            return call.proceed();
        }
    }

    private final TransactionInterceptor delegate;

    private FacadeTargetTransactionInterceptor(TransactionInterceptor delegate) {
        this.delegate = delegate;
        setTransactionAttributeSource(delegate.getTransactionAttributeSource());
    }

    /**
     * Installs this advice on the target, unless it is installed already.
     *
     * @return whether the target has transaction advice
     */
    public static boolean installOn(Object target) {
        boolean isTransactional = false;
        for (ProxyLayers.Layer layer : ProxyLayers.around(target)) {
            synchronized (layer.config()) {
                for (Advisor advisor : layer.advisors()) {
                    if (advisor.getAdvice() instanceof TransactionInterceptor advice) {
                        isTransactional = true;
                        if (!(advice instanceof FacadeTargetTransactionInterceptor)) {
                            layer.change(() -> replace(advisor, advice, layer.config()));
                        }
                    }
                }
            }
        }
        return isTransactional;
    }

    private static void replace(Advisor advisor, TransactionInterceptor advice, Advised proxy) {
        DefaultPointcutAdvisor replacement = new DefaultPointcutAdvisor(
                advisor instanceof PointcutAdvisor pointed ? pointed.getPointcut() : Pointcut.TRUE,
                new FacadeTargetTransactionInterceptor(advice));
        replacement.setOrder(advisor instanceof Ordered ordered ? ordered.getOrder() : Ordered.LOWEST_PRECEDENCE);
        proxy.replaceAdvisor(advisor, replacement);
        proxy.addAdvice(0, FacadeCallBindingInterceptor.INSTANCE);
    }

    /** Calls a target that this advice is installed on. */
    public static @Nullable Object call(FacadeCall facadeCall, RestOfCall target) throws Throwable {
        STARTING.set(facadeCall);
        try {
            return target.proceed();
        } finally {
            STARTING.remove();
        }
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        if (!(((ProxyMethodInvocation) call).getUserAttribute(ATTRIBUTE) instanceof FacadeCall facade)) {
            return delegate.invoke(call);
        }
        Object returned = TransactionalCall.run(
                delegate,
                new InterceptedMethodInvocation(call, rest -> facade.toResult().next(rest.proceed(), null)),
                facade.state());
        // The advice further out, such as a cache, must see the plain value that the method declares.
        return facade.givesResult()
                ? returned
                : ResultWrappers.map(
                        returned, value -> value instanceof Result<?, ?> result ? result.orReturn() : value);
    }
}
