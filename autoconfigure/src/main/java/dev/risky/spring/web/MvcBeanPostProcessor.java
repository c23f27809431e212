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
 * Puts our return value handler ahead of Spring's. A {@code WebMvcConfigurer} could only put it behind them, where
 * {@code @ResponseBody} would take a Result first.
 */
final class MvcBeanPostProcessor implements BeanPostProcessor {

    private final Supplier<ErrorResponder> errors;

    MvcBeanPostProcessor(ObjectProvider<ErrorResponder> errors) {
        this.errors = SingletonSupplier.of(errors::getObject);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof RequestMappingHandlerAdapter adapter) {
            // A converter whose mapper cannot be found fails here, and not when the first error is written.
            adapter.getMessageConverters().forEach(JacksonConverters::mapperOf);
            adapter.setReturnValueHandlers(withOurs(() -> requireNonNull(adapter.getReturnValueHandlers())));
        } else if (bean instanceof HandlerFunctionAdapter adapter && !(bean instanceof ResultHandlerFunctionAdapter)) {
            return new ResultHandlerFunctionAdapter(adapter, errors);
        } else if (bean instanceof HandlerExceptionResolverComposite resolvers) {
            for (HandlerExceptionResolver resolver : resolvers.getExceptionResolvers()) {
                if (resolver instanceof ExceptionHandlerExceptionResolver handlers
                        && handlers.getReturnValueHandlers() != null) {
                    handlers.setReturnValueHandlers(withOurs(() ->
                            requireNonNull(handlers.getReturnValueHandlers()).getHandlers()));
                }
            }
        }
        return bean;
    }

    private List<HandlerMethodReturnValueHandler> withOurs(Supplier<List<HandlerMethodReturnValueHandler>> current) {
        List<HandlerMethodReturnValueHandler> springs = List.copyOf(current.get());
        return Stream.concat(Stream.of(new ResultReturnValueHandler(springs, current, errors)), springs.stream())
                .toList();
    }
}
