package dev.risky.spring.client;

import dev.risky.Result;
import java.lang.reflect.Method;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.HttpRequestValues;

/** Sits on the adapter of an HTTP interface. It serves the methods that return a Result, and passes all others on untouched. */
record ResultExchangeMethodInterceptor(
        Method exchangeForBody, @Nullable Class<?> serviceType, ResultExchange exchange) implements MethodInterceptor {

    /** Sends one request, and gives its Result or a Mono of that. */
    interface ResultExchange {
        Object run(HttpRequestValues values, ResolvableType valueType, ResolvableType errorType);
    }

    /**
     * Wraps an adapter.
     *
     * @param methodName the adapter's method that Spring calls for a body of a type that it does not know
     * @param serviceType null on Spring 7, which itself resolves the type variables of a generic interface
     */
    static <A> A wrap(
            HttpExchangeAdapter plain,
            Class<A> adapterType,
            String methodName,
            @Nullable Class<?> serviceType,
            ResultExchange exchange) {
        Method method = ClassUtils.getMethod(
                adapterType, methodName, HttpRequestValues.class, ParameterizedTypeReference.class);
        ProxyFactory proxy =
                new ProxyFactory(adapterType, new ResultExchangeMethodInterceptor(method, serviceType, exchange));
        proxy.setTarget(plain);
        return adapterType.cast(proxy.getProxy(adapterType.getClassLoader()));
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        if (call.getMethod().equals(exchangeForBody)
                && call.getArguments()[1] instanceof ParameterizedTypeReference<?> body) {
            ResolvableType type = ResolvableType.forType(GenericTypeResolver.resolveType(body.getType(), serviceType));
            if (type.toClass() == Result.class) {
                return exchange.run((HttpRequestValues) call.getArguments()[0], type.getGeneric(0), type.getGeneric(1));
            }
        }
        return call.proceed();
    }
}
