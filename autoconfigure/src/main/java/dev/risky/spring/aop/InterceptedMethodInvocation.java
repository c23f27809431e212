package dev.risky.spring.aop;

import dev.risky.spring.Internal;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Method;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;

/**
 * An invocation that runs one extra interceptor when it proceeds. Passing this invocation to an advice places the
 * interceptor directly inside that advice.
 */
@Internal
public final class InterceptedMethodInvocation implements ProxyMethodInvocation {

    private final ProxyMethodInvocation call;
    private final MethodInterceptor step;

    public InterceptedMethodInvocation(MethodInvocation call, MethodInterceptor step) {
        this.call = (ProxyMethodInvocation) call;
        this.step = step;
    }

    @Override
    public @Nullable Object proceed() throws Throwable {
        return step.invoke(call);
    }

    @Override
    public MethodInvocation invocableClone() {
        return new InterceptedMethodInvocation(call.invocableClone(), step);
    }

    @Override
    public MethodInvocation invocableClone(Object... arguments) {
        return new InterceptedMethodInvocation(call.invocableClone(arguments), step);
    }

    @Override
    public Object getProxy() {
        return call.getProxy();
    }

    @Override
    public @Nullable Object getThis() {
        return call.getThis();
    }

    @Override
    public Method getMethod() {
        return call.getMethod();
    }

    @Override
    public AccessibleObject getStaticPart() {
        return call.getStaticPart();
    }

    @Override
    public Object[] getArguments() {
        return call.getArguments();
    }

    @Override
    public void setArguments(Object... arguments) {
        call.setArguments(arguments);
    }

    @Override
    public @Nullable Object getUserAttribute(String key) {
        return call.getUserAttribute(key);
    }

    @Override
    public void setUserAttribute(String key, @Nullable Object value) {
        call.setUserAttribute(key, value);
    }
}
