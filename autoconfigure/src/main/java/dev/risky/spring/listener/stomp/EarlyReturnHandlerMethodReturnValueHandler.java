package dev.risky.spring.listener.stomp;

import static dev.risky.spring.compat.ForeignMember.STOMP_CREATE_RESOLVER;
import static dev.risky.spring.compat.ForeignMember.STOMP_PROCESS_EXCEPTION;
import static dev.risky.spring.compat.ForeignMember.STOMP_RESOLVERS;
import static java.util.Objects.requireNonNull;

import dev.risky.EarlyReturn;
import dev.risky.ErrException;
import dev.risky.spring.entry.EntryMethodInvoker;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.problem.CarriedErrors;
import java.lang.reflect.Method;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.HandlerMethod;
import org.springframework.messaging.handler.invocation.AbstractExceptionHandlerMethodResolver;
import org.springframework.messaging.handler.invocation.HandlerMethodReturnValueHandler;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Makes a STOMP handler's {@code orReturn()} end as a returned Err does.
 *
 * <p>Spring has no hook around the call of a STOMP handler. So {@link #intercept} is given to Spring as the controller's
 * exception handler for an early return. What it returns comes to {@link #handleReturnValue}, which starts Spring's exception
 * handling again, with the exception that a returned Err gives.
 */
final class EarlyReturnHandlerMethodReturnValueHandler implements HandlerMethodReturnValueHandler {

    private static final Method INTERCEPT = requireNonNull(ReflectionUtils.findMethod(
            EarlyReturnHandlerMethodReturnValueHandler.class, "intercept", Exception.class, HandlerMethod.class));

    private record Intercepted(EarlyReturn early, HandlerMethod source) {}

    private final SimpAnnotationMethodMessageHandler handler;
    private final EntryMethodInvokerRegistry invokers;

    EarlyReturnHandlerMethodReturnValueHandler(
            SimpAnnotationMethodMessageHandler handler, EntryMethodInvokerRegistry invokers) {
        this.handler = handler;
        this.invokers = invokers;
    }

    /** Intercepts the early returns of this controller's handlers. */
    void watch(Class<?> controller) {
        STOMP_CREATE_RESOLVER.require();
        STOMP_PROCESS_EXCEPTION.require();
        @SuppressWarnings("unchecked") // Spring's field maps a controller's class to its resolver.
        var resolvers = (Map<Class<?>, Object>) requireNonNull(STOMP_RESOLVERS.get(handler));
        resolvers.put(controller, new EarlyReturnMethodResolver(controller));
    }

    @SuppressWarnings("UnusedMethod") // Spring calls it as an exception handler.
    private static Intercepted intercept(Exception thrown, HandlerMethod source) {
        return new Intercepted(requireNonNull(CarriedErrors.earlyReturnIn(thrown)), source);
    }

    @Override
    public boolean supportsReturnType(MethodParameter type) {
        return INTERCEPT.equals(type.getMethod());
    }

    @Override
    public void handleReturnValue(@Nullable Object returned, MethodParameter type, Message<?> message) {
        Intercepted intercepted = (Intercepted) requireNonNull(returned);
        HandlerMethod source = intercepted.source();
        EarlyReturn early = intercepted.early();
        EntryMethodInvoker invoker = invokers.of("stomp", source.getBeanType(), source.getMethod());
        // A handler that cannot return a Result has misused orReturn(), and the early return's message says so.
        // It is copied because the early return itself would be intercepted again.
        Throwable thrown = invoker == null
                ? new ErrException(early.getMessage(), early.err(), early.getCause())
                : invoker.convert(early);
        STOMP_PROCESS_EXCEPTION.invoke(handler, source, thrown, message);
    }

    private final class EarlyReturnMethodResolver extends AbstractExceptionHandlerMethodResolver {

        private final SingletonSupplier<Object> delegate;

        EarlyReturnMethodResolver(Class<?> controller) {
            super(Map.of());
            delegate = SingletonSupplier.of(() -> requireNonNull(STOMP_CREATE_RESOLVER.invoke(handler, controller)));
        }

        @Override
        public @Nullable Method resolveMethod(Throwable thrown) {
            return CarriedErrors.earlyReturnIn(thrown) != null
                    ? INTERCEPT
                    : ((AbstractExceptionHandlerMethodResolver) delegate.obtain()).resolveMethod(thrown);
        }
    }
}
