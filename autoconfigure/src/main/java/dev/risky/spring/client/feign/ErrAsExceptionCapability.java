package dev.risky.spring.client.feign;

import dev.risky.Result;
import dev.risky.spring.Internal;
import feign.Capability;
import feign.InvocationHandlerFactory;
import java.lang.reflect.InvocationHandler;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/**
 * Throws the Err that a fallback or a default method returns, so that the other capabilities see a failure. Spring
 * Cloud's {@code CachingCapability} would store that Err. {@link ResultCapability}, which is outside them all, returns
 * the Err again. Feign calls a capability by reflection, so the class is public.
 */
@Internal
@Order(Ordered.HIGHEST_PRECEDENCE)
public final class ErrAsExceptionCapability implements Capability {

    ErrAsExceptionCapability() {}

    @Override
    public InvocationHandlerFactory enrich(InvocationHandlerFactory factory) {
        return (target, dispatch) -> {
            InvocationHandler plain = factory.create(target, dispatch);
            if (!ResultCapability.returnsResults(target.type())) {
                return plain;
            }
            return (proxy, method, arguments) -> {
                Object returned = plain.invoke(proxy, method, arguments);
                if (returned instanceof Result.Err<?, ?> err && method.getReturnType() == Result.class) {
                    throw new ReturnedErrException(err);
                }
                return returned;
            };
        };
    }

    /** Carries an Err past the other capabilities. Unlike an {@code ErrException}, it is not converted or logged. */
    static final class ReturnedErrException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final transient Result<?, ?> err;

        ReturnedErrException(Result<?, ?> err) {
            super("The method returned an Err", null, false, false);
            this.err = err;
        }
    }
}
