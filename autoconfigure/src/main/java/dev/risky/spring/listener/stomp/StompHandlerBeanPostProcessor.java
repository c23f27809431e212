package dev.risky.spring.listener.stomp;

import dev.risky.spring.listener.ListenerMethodInvokerRegistry;
import java.util.List;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.messaging.handler.HandlerMethod;
import org.springframework.messaging.handler.invocation.HandlerMethodReturnValueHandler;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;

/** Puts Risky's two return value handlers ahead of those that Spring has for STOMP controllers. */
final class StompHandlerBeanPostProcessor implements BeanPostProcessor {

    private final ListenerMethodInvokerRegistry invokers;

    StompHandlerBeanPostProcessor(ListenerMethodInvokerRegistry invokers) {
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
                }
            }
        }
        return bean;
    }
}
