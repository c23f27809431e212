package dev.risky.spring.client;

import dev.risky.Result;
import java.util.function.BiFunction;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.HttpRequestValues;

/**
 * Advises the adapter of an HTTP interface. It serves the methods that return a Result, and passes on all other calls.
 *
 * @param methodName the adapter's method that Spring calls for a body of a type that it does not know
 * @param serviceType null on Spring 7, which itself resolves the type variables of a generic interface
 * @param exchange sends one request, and returns its Result or a Mono of that
 */
record ResultExchangeMethodInterceptor(
        String methodName, @Nullable Class<?> serviceType, BiFunction<HttpRequestValues, ResultBody, Object> exchange)
        implements MethodInterceptor {

    /** Returns a proxy of the adapter that has this advice. */
    HttpExchangeAdapter wrap(HttpExchangeAdapter plain, Class<? extends HttpExchangeAdapter> adapterType) {
        ProxyFactory proxy = new ProxyFactory(adapterType, this);
        proxy.setTarget(plain);
        return adapterType.cast(proxy.getProxy(adapterType.getClassLoader()));
    }

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        if (call.getMethod().getName().equals(methodName)
                && call.getArguments()[1] instanceof ParameterizedTypeReference<?> body) {
            ResolvableType type = ResolvableType.forType(GenericTypeResolver.resolveType(body.getType(), serviceType));
            if (type.toClass() == Result.class) {
                return exchange.apply(
                        (HttpRequestValues) call.getArguments()[0],
                        new ResultBody(type.getGeneric(0), type.getGeneric(1)));
            }
        }
        return call.proceed();
    }
}
