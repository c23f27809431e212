package dev.risky.spring.rsocket;

import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.messaging.handler.MessagingAdviceBean;

/**
 * Keeps a {@code @ControllerAdvice} applying to a controller that RSocket knows only by its plain view.
 *
 * @param view the view of the advice itself, or null if none of its exception handlers returns a Result
 */
record PlainViewMessagingAdviceBean(
        MessagingAdviceBean advice, @Nullable Object view, UnaryOperator<Class<?>> toBeanClass)
        implements MessagingAdviceBean {

    @Override
    public @Nullable Class<?> getBeanType() {
        return view == null ? advice.getBeanType() : view.getClass();
    }

    @Override
    public Object resolveBean() {
        return view == null ? advice.resolveBean() : view;
    }

    @Override
    public boolean isApplicableToBeanType(Class<?> controller) {
        return advice.isApplicableToBeanType(toBeanClass.apply(controller));
    }

    @Override
    public int getOrder() {
        return advice.getOrder();
    }
}
