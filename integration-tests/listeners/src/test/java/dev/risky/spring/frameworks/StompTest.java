package dev.risky.spring.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.listener.Outcomes;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.springframework.messaging.Message;
import org.springframework.messaging.converter.StringMessageConverter;
import org.springframework.messaging.handler.annotation.MessageExceptionHandler;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.handler.annotation.SendTo;
import org.springframework.messaging.simp.annotation.SendToUser;
import org.springframework.messaging.simp.annotation.SubscribeMapping;
import org.springframework.messaging.simp.config.MessageBrokerRegistry;
import org.springframework.messaging.simp.stomp.StompHeaders;
import org.springframework.messaging.simp.stomp.StompSession;
import org.springframework.messaging.simp.stomp.StompSessionHandlerAdapter;
import org.springframework.stereotype.Controller;
import org.springframework.web.socket.client.standard.StandardWebSocketClient;
import org.springframework.web.socket.config.annotation.EnableWebSocketMessageBroker;
import org.springframework.web.socket.config.annotation.StompEndpointRegistry;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import org.springframework.web.socket.messaging.WebSocketStompClient;

class StompTest {

    @EnableWebSocketMessageBroker
    static class Broker implements WebSocketMessageBrokerConfigurer {
        @Override
        public void registerStompEndpoints(StompEndpointRegistry endpoints) {
            endpoints.addEndpoint("/socket");
            endpoints.setPreserveReceiveOrder(true);
        }

        @Override
        public void configureMessageBroker(MessageBrokerRegistry broker) {
            broker.setApplicationDestinationPrefixes("/app").enableSimpleBroker("/topic", "/queue");
        }
    }

    @Controller
    static class Room {
        @Risky
        @MessageMapping("/bare")
        @SendTo("/topic/room")
        Result<String, Failure> bare(String text) {
            return Outcomes.result(Traffic.tried(text));
        }

        @MessageMapping("/bareTwin")
        @SendTo("/topic/room")
        String bareTwin(String text) {
            return Outcomes.plain(Traffic.tried(text));
        }

        @MessageMapping("/future")
        @SendTo("/topic/room")
        CompletableFuture<Result<String, Failure>> future(String text) {
            return CompletableFuture.supplyAsync(() -> Outcomes.result(Traffic.tried(text)));
        }

        @MessageMapping("/futureTwin")
        @SendTo("/topic/room")
        CompletableFuture<String> futureTwin(String text) {
            return CompletableFuture.supplyAsync(() -> Outcomes.plain(Traffic.tried(text)));
        }

        @Risky
        @MessageMapping("/silent")
        @SendTo("/topic/room")
        Result<Void, Failure> silent(String text) {
            return Outcomes.nothing(Traffic.tried(text));
        }

        @MessageMapping("/silentTwin")
        @SendTo("/topic/room")
        void silentTwin(String text) {
            Outcomes.plain(Traffic.tried(text));
        }

        @SubscribeMapping("/ready")
        Result<String, Failure> ready() {
            return Result.ok("ready");
        }

        @MessageExceptionHandler
        @SendToUser(value = "/queue/errors", broadcast = false)
        String refuse(Exception thrown, Message<byte[]> asked) {
            return new String(asked.getPayload(), UTF_8);
        }
    }

    private static StompSession join(App app, String name) {
        WebSocketStompClient client = new WebSocketStompClient(new StandardWebSocketClient());
        client.setMessageConverter(new StringMessageConverter());
        StompSession session = client.connectAsync(
                        "ws://127.0.0.1:" + app.port() + "/socket", new StompSessionHandlerAdapter() {})
                .join();
        subscribe(session, "/topic/room", reply -> Traffic.replied(reply, "to", name));
        subscribe(session, "/user/queue/errors", text -> Traffic.note(text, "error to " + name));
        subscribe(session, "/app/ready", text -> Traffic.note(name, text));
        Traffic.awaitFate(name, List.of("ready"));
        return session;
    }

    private static void subscribe(StompSession session, String destination, Consumer<String> reader) {
        session.subscribe(destination, new StompSessionHandlerAdapter() {
            @Override
            public void handleFrame(StompHeaders headers, Object payload) {
                reader.accept((String) payload);
            }
        });
    }

    @Test
    void everyoneGetsTheValueAndOnlyTheSenderHearsOfAnError() {
        Traffic.clear();
        try (App app = App.serve(Broker.class, Room.class, App.Metered.class)) {
            StompSession sender = join(app, "sender");
            join(app, "bystander");
            BiConsumer<String, String> send = (handler, text) -> sender.send("/app/" + handler, text);
            List<String> refused = List.of("try", "error to sender");

            Traffic.assertEndsAsItsTwin("silent", send, List.of("try"), refused);
            for (String handler : List.of("bare", "future")) {
                Traffic.assertEndsAsItsTwin(
                        handler, send, List.of("try", "reply to sender", "reply to bystander"), refused);
            }
            assertThat(app.count("risky.listener.errors", "kind", "stomp", "method", "bare"))
                    .isEqualTo(4);
            assertThat(Traffic.texts())
                    .as("a broadcast Err would be a text of its own")
                    .allMatch(text -> text.matches("\\w+(-\\w+)?"));
        }
    }
}
