package dev.risky.spring.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.listener.Outcomes;
import dev.risky.spring.listener.Secrets;
import java.lang.reflect.Type;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.amqp.core.Declarables;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.MessageProperties;
import org.springframework.amqp.core.Queue;
import org.springframework.amqp.core.QueueBuilder;
import org.springframework.amqp.rabbit.annotation.RabbitHandler;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.amqp.rabbit.retry.MessageRecoverer;
import org.springframework.amqp.rabbit.retry.RepublishMessageRecoverer;
import org.springframework.amqp.support.converter.MessageConverter;
import org.springframework.amqp.support.converter.SimpleMessageConverter;
import org.springframework.context.annotation.Bean;
import org.springframework.messaging.handler.annotation.SendTo;

class RabbitTest {

    private static final List<String> DEAD = List.of("try", "try", "try", "dead");

    /** Three tries on either Boot line. */
    private static final List<String> RETRY = Stream.of(
                    "enabled=true", "max-attempts=3", "max-retries=2", "initial-interval=1ms")
            .map(setting -> "spring.rabbitmq.listener.simple.retry." + setting)
            .toList();

    private static final Map<String, Map<String, Object>> HEADERS = new ConcurrentHashMap<>();

    static class Listeners {
        @Bean
        static Declarables queues() {
            Stream<Queue> listened = Stream.of("replying", "silent", "future", "status", "handler", "secret")
                    .flatMap(name -> Stream.of(name, name + "Twin"))
                    .map(name -> QueueBuilder.durable(name)
                            .deadLetterExchange("")
                            .deadLetterRoutingKey("dead")
                            .build());
            return new Declarables(Stream.concat(
                            listened, Stream.of("dead", "replies", "recovered").map(Queue::new))
                    .toArray(Queue[]::new));
        }

        /** It names the declared type in a header, as a JSON converter does. */
        @Bean
        static MessageConverter converter() {
            return new SimpleMessageConverter() {
                @Override
                protected Message createMessage(Object object, MessageProperties properties, Type declared) {
                    properties.setHeader("declared", String.valueOf(declared));
                    return createMessage(object, properties);
                }
            };
        }

        @Risky
        @RabbitListener(queues = "replying")
        @SendTo("replies")
        Result<String, Failure> replying(String text) {
            return Outcomes.result(Traffic.tried(text));
        }

        @RabbitListener(queues = "replyingTwin")
        @SendTo("replies")
        String replyingTwin(String text) {
            return Outcomes.plain(Traffic.tried(text));
        }

        @RabbitListener(queues = "silent")
        Result<Void, Failure> silent(String text) {
            return Outcomes.nothing(Traffic.tried(text));
        }

        @RabbitListener(queues = "silentTwin")
        void silentTwin(String text) {
            Outcomes.plain(Traffic.tried(text));
        }

        @Risky
        @RabbitListener(queues = "future")
        @SendTo("replies")
        CompletableFuture<Result<String, Failure>> future(String text) {
            return CompletableFuture.supplyAsync(() -> Outcomes.result(Traffic.tried(text)));
        }

        @RabbitListener(queues = "futureTwin")
        @SendTo("replies")
        CompletableFuture<String> futureTwin(String text) {
            return CompletableFuture.supplyAsync(() -> Outcomes.plain(Traffic.tried(text)));
        }

        @RabbitListener(queues = "status")
        Result<Void, Failure> status(String text) {
            return Traffic.withStatus(text);
        }

        @RabbitListener(queues = "secret")
        Result<String, Secrets.ProviderDown> secret(String text) {
            return Secrets.result(text);
        }

        @RabbitListener(queues = "dead")
        void dead(String text) {
            Traffic.dead(text);
        }

        @RabbitListener(queues = "recovered")
        void recovered(String text, Message message) {
            HEADERS.put(text, new HashMap<>(message.getMessageProperties().getHeaders()));
            Traffic.note(text, "recovered");
        }

        @RabbitListener(queues = "replies")
        void reply(String reply, Message message) {
            Traffic.replied(reply, message.getMessageProperties().<String>getHeader("declared"));
        }
    }

    @RabbitListener(queues = "handler")
    static class Handler {
        @RabbitHandler
        @SendTo("replies")
        Result<String, Failure> hear(String text) {
            return Outcomes.result(Traffic.tried(text));
        }
    }

    @RabbitListener(queues = "handlerTwin")
    static class HandlerTwin {
        @RabbitHandler
        @SendTo("replies")
        String hear(String text) {
            return Outcomes.plain(Traffic.tried(text));
        }
    }

    static class Republishing {
        @Bean
        MessageRecoverer recoverer(RabbitTemplate rabbit) {
            return new RepublishMessageRecoverer(rabbit, "", "recovered");
        }
    }

    private static App start(List<String> properties, Object... parts) {
        Traffic.clear();
        return App.start(Stream.of(
                        properties.stream(),
                        Stream.of(parts),
                        Stream.of(
                                Listeners.class,
                                App.Metered.class,
                                "test.with=rabbit",
                                "spring.rabbitmq.host=127.0.0.1",
                                "spring.rabbitmq.port=" + RabbitBroker.port()))
                .flatMap(Function.identity())
                .toArray());
    }

    private static BiConsumer<String, String> sender(App app) {
        return (queue, text) -> app.bean(RabbitTemplate.class).convertAndSend(queue, text);
    }

    @Test
    void aListenerEndsAsItsTwin() {
        try (App app = start(
                RETRY,
                Handler.class,
                HandlerTwin.class,
                "spring.rabbitmq.listener.simple.default-requeue-rejected=false")) {
            List<String> replied = List.of("try", "reply class java.lang.String");

            Traffic.assertEndsAsItsTwin("replying", sender(app), replied, DEAD);
            Traffic.assertEndsAsItsTwin("handler", sender(app), replied, DEAD);
            Traffic.assertEndsAsItsTwin("silent", sender(app), List.of("try"), DEAD);
            Traffic.assertEndsAsItsTwin("future", sender(app), replied, List.of("try", "dead"));
            assertThat(app.count("risky.listener.errors", "kind", "rabbit", "method", "replying"))
                    .isEqualTo(12);
        }
    }

    @Test
    void whenOnlyFaultsAreRetriedARefusalGoesToTheRecovererAtOnce() {
        try (App app = start(RETRY, Republishing.class, "risky.listener.retry=faults")) {
            Stream.of("404", "409", "503").forEach(status -> sender(app).accept("status", status));

            Traffic.awaitFate("409", List.of("try", "try", "try", "recovered"));
            Traffic.awaitFate("503", List.of("try", "try", "try", "recovered"));
            Traffic.awaitFate("404", List.of("try", "recovered"));
        }
    }

    /** Spring AMQP 3 copies the stack trace into a header, and that has the text of each cause, as for a thrown exception. */
    @Test
    void aRepublishedMessageHasNoHiddenMemberAndOnlyItsStackTraceHasAnExceptionsText() {
        try (App app = start(RETRY, Republishing.class)) {
            for (String way : Secrets.WAYS) {
                sender(app).accept("secret", way);
                Traffic.awaitFate(way, List.of("recovered"));

                Map<String, Object> headers = HEADERS.get(way);
                assertThat(headers.toString()).doesNotContain(Secrets.HIDDEN_MEMBER);
                headers.remove(RepublishMessageRecoverer.X_EXCEPTION_STACKTRACE);
                assertThat(headers).containsKey(RepublishMessageRecoverer.X_EXCEPTION_MESSAGE);
                assertThat(headers.toString()).doesNotContain(Secrets.EXCEPTION_TEXT);
            }
        }
    }

    @Test
    void withNoRetryARefusalIsNotRequeued() {
        try (App app = start(List.of(), "risky.listener.retry=faults")) {
            sender(app).accept("status", "404");
            Traffic.awaitFate("404", List.of("try", "dead"));
        }
    }
}
