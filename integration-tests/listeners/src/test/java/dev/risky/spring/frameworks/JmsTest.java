package dev.risky.spring.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.listener.Outcomes;
import java.util.Collections;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.core.MethodParameter;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.jms.annotation.JmsListenerConfigurer;
import org.springframework.jms.config.JmsListenerEndpointRegistrar;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.annotation.SendTo;
import org.springframework.messaging.handler.annotation.support.DefaultMessageHandlerMethodFactory;
import org.springframework.messaging.handler.invocation.HandlerMethodArgumentResolver;

class JmsTest {

    /** Artemis delivers ten times before it gives up. */
    private static final List<String> DEAD = Stream.concat(Collections.nCopies(10, "try").stream(), Stream.of("dead"))
            .toList();

    static class Listeners {
        @Risky
        @JmsListener(destination = "replying")
        @SendTo("replies")
        Result<String, Failure> replying(String text) {
            return Outcomes.result(Traffic.tried(text));
        }

        @JmsListener(destination = "replyingTwin")
        @SendTo("replies")
        String replyingTwin(String text) {
            return Outcomes.plain(Traffic.tried(text));
        }

        @JmsListener(destination = "silent")
        Result<Void, Failure> silent(String text) {
            return Outcomes.nothing(Traffic.tried(text));
        }

        @JmsListener(destination = "silentTwin")
        void silentTwin(String text) {
            Outcomes.plain(Traffic.tried(text));
        }

        @JmsListener(destination = "DLQ")
        void dead(String text) {
            Traffic.dead(text);
        }

        @JmsListener(destination = "replies")
        void reply(String reply) {
            Traffic.replied(reply);
        }
    }

    /** Its resolver takes a marker off each text, so the listeners work only through it. */
    static class OwnFactory implements JmsListenerConfigurer {
        @Override
        public void configureJmsListeners(JmsListenerEndpointRegistrar registrar) {
            DefaultMessageHandlerMethodFactory own = new DefaultMessageHandlerMethodFactory();
            own.setCustomArgumentResolvers(List.of(new Unmarked()));
            own.afterPropertiesSet();
            registrar.setMessageHandlerMethodFactory(own);
        }
    }

    private static final class Unmarked implements HandlerMethodArgumentResolver {
        @Override
        public boolean supportsParameter(MethodParameter parameter) {
            return true;
        }

        @Override
        public Object resolveArgument(MethodParameter parameter, Message<?> message) {
            return ((String) message.getPayload()).replace("#", "");
        }
    }

    @Test
    void aListenerEndsAsItsTwinThroughTheApplicationsOwnFactory() {
        Traffic.clear();
        try (App app = App.start(Listeners.class, OwnFactory.class, App.Metered.class, "test.with=jms")) {
            BiConsumer<String, String> send =
                    (queue, text) -> app.bean(JmsTemplate.class).convertAndSend(queue, "#" + text);

            Traffic.assertEndsAsItsTwin("replying", send, List.of("try", "reply"), DEAD);
            Traffic.assertEndsAsItsTwin("silent", send, List.of("try"), DEAD);
            assertThat(app.count("risky.listener.errors", "kind", "jms", "method", "silent"))
                    .isEqualTo(30);
        }
    }
}
