package dev.risky.spring.web;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.compat.JacksonConverters;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.function.support.HandlerFunctionAdapter;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Puts Risky's return value handler ahead of Spring's. {@code WebMvcConfigurer.addReturnValueHandlers} could only put
 * it behind them, where the handler for {@code @ResponseBody} would take a Result first.
 */
final class MvcBeanPostProcessor implements BeanPostProcessor {

    private final Supplier<ErrorResponder> responder;

    MvcBeanPostProcessor(ObjectProvider<ErrorResponder> responder) {
        this.responder = SingletonSupplier.of(responder::getObject);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof RequestMappingHandlerAdapter adapter) {
            // A converter whose mapper cannot be found fails here, and not when the first error is written.
            adapter.getMessageConverters().forEach(JacksonConverters::mapperOf);
            adapter.setReturnValueHandlers(withResultHandler(() -> requireNonNull(adapter.getReturnValueHandlers())));
        } else if (bean instanceof HandlerFunctionAdapter adapter && !(bean instanceof ResultHandlerFunctionAdapter)) {
            return new ResultHandlerFunctionAdapter(adapter, responder);
        } else if (bean instanceof HandlerExceptionResolverComposite resolvers) {
            for (HandlerExceptionResolver resolver : resolvers.getExceptionResolvers()) {
                if (resolver instanceof ExceptionHandlerExceptionResolver handlers
                        && handlers.getReturnValueHandlers() != null) {
                    handlers.setReturnValueHandlers(withResultHandler(() ->
                            requireNonNull(handlers.getReturnValueHandlers()).getHandlers()));
                }
            }
        }
        return bean;
    }

    private List<HandlerMethodReturnValueHandler> withResultHandler(
            Supplier<List<HandlerMethodReturnValueHandler>> current) {
        List<HandlerMethodReturnValueHandler> delegates = List.copyOf(current.get());
        return Stream.concat(Stream.of(new ResultReturnValueHandler(delegates, current, responder)), delegates.stream())
                .toList();
    }
}
