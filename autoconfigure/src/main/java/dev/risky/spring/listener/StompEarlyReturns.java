package dev.risky.spring.listener;

import static java.util.Objects.requireNonNull;

import dev.risky.EarlyReturn;
import dev.risky.ErrException;
import dev.risky.spring.problem.CarriedErrors;
import java.lang.reflect.Method;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.core.MethodParameter;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.HandlerMethod;
import org.springframework.messaging.handler.invocation.AbstractExceptionHandlerMethodResolver;
import org.springframework.messaging.handler.invocation.AbstractMethodMessageHandler;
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
final class StompEarlyReturns implements HandlerMethodReturnValueHandler {

    private static final Method INTERCEPT =
            method(StompEarlyReturns.class, "intercept", Exception.class, HandlerMethod.class);
    private static final Method CREATE_RESOLVER =
            method(AbstractMethodMessageHandler.class, "createExceptionHandlerMethodResolverFor", Class.class);
    private static final Method PROCESS_EXCEPTION = method(
            AbstractMethodMessageHandler.class,
            "processHandlerMethodException",
            HandlerMethod.class,
            Exception.class,
            Message.class);

    private record Intercepted(EarlyReturn early, HandlerMethod source) {}

    private final SimpAnnotationMethodMessageHandler handler;
    private final Edges edges;

    StompEarlyReturns(SimpAnnotationMethodMessageHandler handler, Edges edges) {
        this.handler = handler;
        this.edges = edges;
    }

    /** Intercepts the early returns of this controller's handlers. */
    void watch(Class<?> controller) {
        @SuppressWarnings("unchecked") // This is the declared type of Spring's field.
        Map<Class<?>, AbstractExceptionHandlerMethodResolver> resolvers =
                (Map<Class<?>, AbstractExceptionHandlerMethodResolver>)
                        requireNonNull(new DirectFieldAccessor(handler).getPropertyValue("exceptionHandlerCache"));
        resolvers.put(
                controller,
                new EarlyReturnMethodResolver(SingletonSupplier.of(() -> (AbstractExceptionHandlerMethodResolver)
                        requireNonNull(ReflectionUtils.invokeMethod(CREATE_RESOLVER, handler, controller)))));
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
        Edge edge = edges.of("stomp", source.getBeanType(), source.getMethod());
        // A handler that cannot return a Result has misused orReturn(), and the early return's message says so.
        // It is copied because the early return itself would be intercepted again.
        ErrException thrown = edge == null
                ? new ErrException(early.getMessage(), early.err(), early.getCause())
                : edge.leave(edge.errOf(early));
        ReflectionUtils.invokeMethod(PROCESS_EXCEPTION, handler, source, thrown, message);
    }

    private static Method method(Class<?> owner, String name, Class<?>... parameters) {
        Method method = requireNonNull(ReflectionUtils.findMethod(owner, name, parameters), name);
        ReflectionUtils.makeAccessible(method);
        return method;
    }

    private static final class EarlyReturnMethodResolver extends AbstractExceptionHandlerMethodResolver {

        private final Supplier<AbstractExceptionHandlerMethodResolver> springs;

        EarlyReturnMethodResolver(Supplier<AbstractExceptionHandlerMethodResolver> springs) {
            super(Map.of());
            this.springs = springs;
        }

        @Override
        public @Nullable Method resolveMethod(Throwable thrown) {
            return CarriedErrors.earlyReturnIn(thrown) != null
                    ? INTERCEPT
                    : springs.get().resolveMethod(thrown);
        }
    }
}
