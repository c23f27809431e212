package dev.risky.spring.rsocket;

import dev.risky.spring.plan.MethodDeclarations;
import java.lang.reflect.Method;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.messaging.handler.annotation.MessageExceptionHandler;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.rsocket.annotation.ConnectMapping;
import org.springframework.messaging.rsocket.service.RSocketExchange;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;

/** Tells which methods RSocket calls. It shares {@code @MessageMapping} with STOMP and with other frameworks' listeners. */
final class RSocketMethods {

    private RSocketMethods() {}

    static boolean include(Method method) {
        MergedAnnotations annotations = MethodDeclarations.annotations(method);
        // RSocket passes over a mapping with no route, which is what an annotation such as @KafkaListener has on it.
        return annotations
                        .get(MessageMapping.class)
                        .getValue("value", String[].class)
                        .filter(routes -> routes.length > 0)
                        .isPresent()
                || Stream.of(ConnectMapping.class, RSocketExchange.class, MessageExceptionHandler.class)
                        .anyMatch(annotations::isPresent);
    }

    /**
     * Returns whether the application serves STOMP, and is at most a client of RSocket. Boot declares an RSocket handler
     * there too, which maps STOMP's controllers but gets no message.
     */
    static boolean belongToStomp(ApplicationContext context) {
        return context.getBeanNamesForType(SimpAnnotationMethodMessageHandler.class, true, false).length > 0
                && Stream.of("spring.rsocket.server.port", "spring.rsocket.server.mapping-path")
                        .noneMatch(context.getEnvironment()::containsProperty);
    }
}
