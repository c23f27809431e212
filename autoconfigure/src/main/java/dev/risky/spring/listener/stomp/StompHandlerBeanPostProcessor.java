package dev.risky.spring.listener.stomp;

import dev.risky.Result;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.returns.PlainTypes;
import dev.risky.spring.returns.ResultStreams;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.ResolvableType;
import org.springframework.messaging.handler.HandlerMethod;
import org.springframework.messaging.handler.invocation.HandlerMethodReturnValueHandler;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;

/** Puts Risky's two return value handlers ahead of those that Spring has for STOMP controllers. */
final class StompHandlerBeanPostProcessor implements BeanPostProcessor {

    private final EntryMethodInvokerRegistry invokers;

    StompHandlerBeanPostProcessor(EntryMethodInvokerRegistry invokers) {
        this.invokers = invokers;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof SimpAnnotationMethodMessageHandler handler) {
            List<HandlerMethodReturnValueHandler> existing = List.copyOf(handler.getReturnValueHandlers());
            var earlyReturns = new EarlyReturnHandlerMethodReturnValueHandler(handler, invokers);
            // This setter appends to the list, and only null clears it.
            handler.setReturnValueHandlers(null);
            handler.setReturnValueHandlers(
                    List.of(earlyReturns, new ResultHandlerMethodReturnValueHandler(existing, invokers)));
            handler.setReturnValueHandlers(existing);
            for (HandlerMethod method : handler.getHandlerMethods().values()) {
                if (invokers.of("stomp", method.getBeanType(), method.getMethod()) != null) {
                    earlyReturns.watch(method.getBeanType());
                    refuseUnawaitedValue(method);
                }
            }
        }
        return bean;
    }

    /** Spring decides by the declared type whether to wait for a value, and it waits for no stream. */
    private void refuseUnawaitedValue(HandlerMethod method) {
        ResolvableType declared = ReturnShape.returnType(method.getMethod(), method.getBeanType());
        Class<?> plain = PlainTypes.of(declared).toClass();
        if (PlainTypes.resultIn(declared) != null
                && (ResultStreams.isStream(plain)
                        || (declared.toClass() == Result.class
                                && ResultWrappers.awaited(PlainTypes.of(declared)) != null))) {
            invokers.refuse(
                    method.getBeanType(),
                    method.getMethod(),
                    new Misuse(
                            "Spring would send its " + plain.getSimpleName()
                                    + " to the subscribers, and not wait for the value.",
                            "Return the Result itself, or a CompletableFuture or Mono of it."));
        }
    }
}
