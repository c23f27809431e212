package dev.risky.spring.listener;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.plan.MethodDeclarations;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.springframework.context.ApplicationContext;
import org.springframework.util.ClassUtils;

/** Finds the listeners and jobs of a child context, which has its own frameworks and inherits none of the beans that teach them. */
final class ChildContextCallerValidator {

    private static final List<String> ADAPTED = List.of(
            UnsupportedCallerBeanPostProcessor.SCHEDULED,
            "org.springframework.amqp.rabbit.annotation.RabbitListener",
            "org.springframework.amqp.rabbit.annotation.RabbitHandler",
            "org.springframework.context.event.EventListener",
            "org.springframework.integration.annotation.ServiceActivator",
            "org.springframework.integration.annotation.Transformer",
            "org.springframework.jms.annotation.JmsListener",
            "org.springframework.kafka.annotation.KafkaHandler",
            "org.springframework.kafka.annotation.KafkaListener",
            "org.springframework.messaging.handler.annotation.MessageMapping");

    static final List<String> SIMPLE_NAMES =
            ADAPTED.stream().map(ClassUtils::getShortName).toList();

    private ChildContextCallerValidator() {}

    static List<UnsupportedUsage> in(ApplicationContext child) {
        List<UnsupportedUsage> found = new ArrayList<>();
        for (String name : child.getBeanDefinitionNames()) {
            Class<?> beanClass = ClassUtils.getUserClass(requireNonNullElse(child.getType(name, false), Object.class));
            for (Method method : MethodDeclarations.namingResults(beanClass)) {
                if (ADAPTED.stream().anyMatch(MethodDeclarations.annotations(method)::isPresent)) {
                    found.add(UnsupportedUsage.of(
                            beanClass,
                            method,
                            new Misuse(
                                    "it is in a child context with no auto-configuration, where its caller takes an Err for a success.",
                                    "Add @EnableAutoConfiguration to that context."),
                            SIMPLE_NAMES));
                }
            }
        }
        return found;
    }
}
