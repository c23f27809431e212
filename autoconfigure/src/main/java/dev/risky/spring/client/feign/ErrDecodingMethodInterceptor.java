package dev.risky.spring.client.feign;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.client.ClientResponses;
import dev.risky.spring.returns.ReturnShape;
import feign.FeignException;
import feign.RetryableException;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.ProxyMethodInvocation;

/**
 * Calls Feign's own handler, and returns the Err for an error response. A failure that is none of the declared errors
 * is thrown, for the conversion rules to handle.
 */
record ErrDecodingMethodInterceptor(InvocationHandler plain, Class<?> clientType, ClientResponses responses)
        implements MethodInterceptor {

    /** Spring Cloud's circuit breaker wraps every exception in this one, if the client has no fallback. */
    private static final Set<String> NO_FALLBACK =
            Set.of("org.springframework.cloud.client.circuitbreaker.NoFallbackAvailableException");

    @Override
    public @Nullable Object invoke(MethodInvocation call) throws Throwable {
        Method method = call.getMethod();
        try {
            return plain.invoke(((ProxyMethodInvocation) call).getProxy(), method, call.getArguments());
        } catch (ErrAsExceptionCapability.ReturnedErrException returned) {
            return returned.err;
        } catch (RuntimeException thrown) {
            if (method.getReturnType() != Result.class) {
                throw thrown;
            }
            Throwable failure =
                    Causes.isAny(thrown, NO_FALLBACK) ? requireNonNullElse(thrown.getCause(), thrown) : thrown;
            return decode(failure, method).orElseThrow(() -> failure);
        }
    }

    private Optional<Result<?, ?>> decode(Throwable failure, Method method) {
        // A request interceptor may throw the same kind of exception for a request of its own.
        if (!(failure instanceof FeignException exception)
                || !FeignMessages.isErrorStatus(exception.status())
                || FeignMessages.senderOf(exception.request())
                        .filter(method::equals)
                        .isEmpty()) {
            return Optional.empty();
        }
        // For a response with Retry-After, Feign's error decoder leaves the body and the headers in the cause.
        FeignException response =
                exception instanceof RetryableException && exception.getCause() instanceof FeignException cause
                        ? cause
                        : exception;
        return responses.toErr(
                exception.status(),
                FeignMessages.toHttpHeaders(response.responseHeaders()),
                response.responseBody().map(ByteBuffer::array).orElseGet(() -> new byte[0]),
                exception,
                ReturnShape.returnType(method, clientType));
    }
}
