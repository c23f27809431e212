package dev.risky.spring.frameworks;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.listener.Outcomes;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.integration.annotation.InboundChannelAdapter;
import org.springframework.integration.annotation.Poller;
import org.springframework.integration.annotation.Router;
import org.springframework.integration.annotation.ServiceActivator;
import org.springframework.integration.annotation.Splitter;
import org.springframework.integration.annotation.Transformer;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.MessagingException;
import org.springframework.messaging.support.GenericMessage;

class IntegrationTest {

    static class Flow {
        static final Map<String, Queue<String>> WAITING =
                Map.of("polled", new ConcurrentLinkedQueue<>(), "polledTwin", new ConcurrentLinkedQueue<>());

        @Risky
        @ServiceActivator(inputChannel = "activator", outputChannel = "replies")
        public Result<String, Failure> activator(String text) {
            return Outcomes.result(Traffic.tried(text));
        }

        @ServiceActivator(inputChannel = "activatorTwin", outputChannel = "replies")
        public String activatorTwin(String text) {
            return Outcomes.plain(Traffic.tried(text));
        }

        @ServiceActivator(inputChannel = "last")
        public Result<Void, Failure> last(String text) {
            return Outcomes.nothing(Traffic.tried(text));
        }

        @ServiceActivator(inputChannel = "lastTwin")
        public void lastTwin(String text) {
            Outcomes.plain(Traffic.tried(text));
        }

        @Risky
        @Transformer(inputChannel = "transformer", outputChannel = "replies")
        public Result<String, Failure> transformer(String text) {
            return Outcomes.result(Traffic.tried(text));
        }

        @Transformer(inputChannel = "transformerTwin", outputChannel = "replies")
        public String transformerTwin(String text) {
            return Outcomes.plain(Traffic.tried(text));
        }

        @Risky
        @Splitter(inputChannel = "splitter", outputChannel = "replies")
        public Result<List<String>, Failure> splitter(String text) {
            return Outcomes.result(Traffic.tried(text)).map(List::of);
        }

        @Splitter(inputChannel = "splitterTwin", outputChannel = "replies")
        public List<String> splitterTwin(String text) {
            return List.of(Outcomes.plain(Traffic.tried(text)));
        }

        @Risky
        @Router(inputChannel = "router")
        public Result<String, Failure> router(String text) {
            return Outcomes.result(Traffic.tried(text)).map(done -> "replies");
        }

        @Router(inputChannel = "routerTwin")
        public String routerTwin(String text) {
            Outcomes.plain(Traffic.tried(text));
            return "replies";
        }

        @Risky
        @ServiceActivator(inputChannel = "future", outputChannel = "replies", async = "true")
        public CompletableFuture<Result<String, Failure>> future(String text) {
            return CompletableFuture.supplyAsync(() -> Outcomes.result(Traffic.tried(text)));
        }

        @ServiceActivator(inputChannel = "futureTwin", outputChannel = "replies", async = "true")
        public CompletableFuture<String> futureTwin(String text) {
            return CompletableFuture.supplyAsync(() -> Outcomes.plain(Traffic.tried(text)));
        }

        @InboundChannelAdapter(channel = "replies", poller = @Poller(fixedDelay = "5", errorChannel = "pollErrors"))
        public Result<String, Failure> polled() {
            String text = WAITING.get("polled").poll();
            return text == null ? Result.ok(null) : Outcomes.result(polling(text));
        }

        @InboundChannelAdapter(channel = "replies", poller = @Poller(fixedDelay = "5", errorChannel = "pollErrors"))
        public String polledTwin() {
            String text = WAITING.get("polledTwin").poll();
            return text == null ? null : Outcomes.plain(polling(text));
        }

        /** A failed poll has no message. Each is awaited before the next. */
        private static volatile String lastPolled;

        private static String polling(String text) {
            lastPolled = text;
            return Traffic.tried(text);
        }

        @ServiceActivator(inputChannel = "pollErrors")
        public void pollFailed(Throwable thrown) {
            Traffic.dead(lastPolled);
        }

        @ServiceActivator(inputChannel = "replies")
        public void reply(String reply) {
            Traffic.replied(reply);
        }

        @ServiceActivator(inputChannel = "errorChannel")
        public void failed(MessagingException thrown) {
            Traffic.dead((String) thrown.getFailedMessage().getPayload());
        }
    }

    static class Functions {
        @Bean
        @ServiceActivator(inputChannel = "function", outputChannel = "replies")
        Function<String, Result<String, Failure>> ours() {
            return text -> Outcomes.result(Traffic.tried(text));
        }

        @Bean
        @ServiceActivator(inputChannel = "functionTwin", outputChannel = "replies")
        Function<String, String> twin() {
            return text -> Outcomes.plain(Traffic.tried(text));
        }
    }

    @Test
    void eachEndpointEndsAsItsTwin() {
        Traffic.clear();
        try (App app = App.start(Flow.class, Functions.class, App.Metered.class, "test.with=integration")) {
            BiConsumer<String, String> send = (channel, text) -> {
                try {
                    app.context.getBean(channel, MessageChannel.class).send(new GenericMessage<>(text));
                } catch (MessagingException thrown) {
                    Traffic.dead(text);
                }
            };
            List<String> dead = List.of("try", "dead");

            for (String endpoint : List.of("activator", "transformer", "splitter", "router", "future", "function")) {
                Traffic.assertEndsAsItsTwin(endpoint, send, List.of("try", "reply"), dead);
            }
            Traffic.assertEndsAsItsTwin("last", send, List.of("try"), dead);
            Traffic.assertEndsAsItsTwin(
                    "polled", (source, text) -> Flow.WAITING.get(source).add(text), List.of("try", "reply"), dead);
            assertThat(app.count("risky.listener.errors", "kind", "integration", "method", "activator"))
                    .isEqualTo(4);
        }
    }
}
