package dev.risky.spring.listener;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.plan.Declarations;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** Finds the listeners and jobs of a child context, which has its own frameworks and inherits none of the beans that teach them. */
final class ChildCallers {

    private static final List<String> TAUGHT = List.of(
            OtherCallers.SCHEDULED,
            "org.springframework.amqp.rabbit.annotation.RabbitListener",
            "org.springframework.context.event.EventListener",
            "org.springframework.integration.annotation.ServiceActivator",
            "org.springframework.integration.annotation.Transformer",
            "org.springframework.jms.annotation.JmsListener",
            "org.springframework.kafka.annotation.KafkaListener",
            "org.springframework.messaging.handler.annotation.MessageMapping");

    private ChildCallers() {}

    static List<Misuse> in(ApplicationContext child) {
        List<Misuse> found = new ArrayList<>();
        for (String name : child.getBeanDefinitionNames()) {
            Class<?> beanClass = ClassUtils.getUserClass(requireNonNullElse(child.getType(name, false), Object.class));
            for (Method method : Declarations.namingResults(beanClass)) {
                if (TAUGHT.stream().anyMatch(annotation -> Declarations.isCovered(method, beanClass, annotation))) {
                    found.add(new Misuse(
                                    "it is in a child context with no auto-configuration, where its caller takes an Err for a success.",
                                    "Add @EnableAutoConfiguration to that context.")
                            .in(Names.of(beanClass, method)));
                }
            }
        }
        return found;
    }
}
