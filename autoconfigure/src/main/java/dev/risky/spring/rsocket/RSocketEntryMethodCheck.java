package dev.risky.spring.rsocket;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.entry.EntryMethodCheck;
import dev.risky.spring.plan.MethodDeclarations;
import java.lang.reflect.Method;
import java.util.Optional;
import org.springframework.context.ApplicationContext;
import org.springframework.messaging.rsocket.annotation.support.RSocketMessageHandler;

/** Refuses an RSocket handler that returns a Result and has no plain view. */
record RSocketEntryMethodCheck(ApplicationContext context) implements EntryMethodCheck {

    private static final String CONTROLLER_ADVICE = "org.springframework.web.bind.annotation.ControllerAdvice";

    @Override
    public Optional<Misuse> check(Class<?> beanClass, Method method) {
        if (!RSocketMethods.include(method) || RSocketMethods.belongToStomp(context)) {
            return Optional.empty();
        }
        RSocketHandlerBeanPostProcessor adapter =
                context.getBeanProvider(RSocketHandlerBeanPostProcessor.class).getIfAvailable();
        if (adapter == null) {
            return Optional.of(new Misuse(
                    "RSocket takes an Err for a success, since risky.rsocket.enabled is off.",
                    "Switch it on, or declare the plain type and end with unwrap()."));
        }
        // A lazy handler has not met its controllers until it is created.
        context.getBeansOfType(RSocketMessageHandler.class);
        // Boot 3.5 registers no advice with RSocket, and nothing calls an advice that is not registered.
        return adapter.hasAdapted(beanClass)
                        || MethodDeclarations.annotations(beanClass).isPresent(CONTROLLER_ADVICE)
                ? Optional.empty()
                : Optional.of(new Misuse(
                        "no RSocketMessageHandler bean has found it, and any other responder takes an Err for a success.",
                        "Make its class a @Controller, or give the responder PlainViews.of(bean) during start-up."));
    }
}
