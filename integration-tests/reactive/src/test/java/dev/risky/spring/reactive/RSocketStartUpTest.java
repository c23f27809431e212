package dev.risky.spring.reactive;

import static dev.risky.spring.reactive.RSocketTest.book;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.PlainViews;
import dev.risky.spring.reactive.RSocketTest.Advice;
import dev.risky.spring.reactive.RSocketTest.Advised;
import dev.risky.spring.reactive.RSocketTest.Book;
import dev.risky.spring.reactive.RSocketTest.Catalogue;
import dev.risky.spring.reactive.RSocketTest.UnknownBook;
import io.rsocket.SocketAcceptor;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.rsocket.RSocketRequester;
import org.springframework.messaging.rsocket.RSocketStrategies;
import org.springframework.messaging.rsocket.annotation.support.RSocketMessageHandler;
import org.springframework.messaging.rsocket.service.RSocketServiceProxyFactory;
import org.springframework.messaging.simp.SimpMessagingTemplate;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;
import org.springframework.messaging.support.ExecutorSubscribableChannel;
import org.springframework.stereotype.Controller;

/** These tests cannot run beside a shared server, since an application that closes shuts down Reactor Netty's global threads. */
class RSocketStartUpTest {

    @Test
    void anAdviceStartsWhetherOrNotBootRegistersIt() {
        assertThatNoException()
                .isThrownBy(
                        () -> RSocketServer.start(Advised.class, Advice.class).close());
    }

    static class NoController {
        @MessageMapping("own")
        Result<Book, UnknownBook> find() {
            return book(1);
        }
    }

    static class OwnHandler {
        @Bean
        RSocketMessageHandler handler(RSocketStrategies strategies, NoController bean) {
            RSocketMessageHandler handler = new RSocketMessageHandler();
            handler.setRSocketStrategies(strategies);
            handler.setHandlers(List.of(bean));
            return handler;
        }
    }

    @Test
    void aHandlerBeanWithItsOwnListIsAdapted() {
        try (App own = RSocketServer.start(NoController.class, OwnHandler.class)) {
            assertThat(RSocketServer.connect(own, "token")
                            .route("own")
                            .retrieveMono(Book.class)
                            .block())
                    .isEqualTo(new Book("Emma"));
        }
    }

    static class Responder {
        @Bean
        SocketAcceptor responder(RSocketStrategies strategies, PlainViews plainViews, NoController bean) {
            return RSocketMessageHandler.responder(strategies, plainViews.of(bean));
        }
    }

    @Test
    void aResponderThatNoHandlerBeanKnowsStartsOnlyWithAView() {
        assertThat(App.refusal(() -> RSocketServer.start(NoController.class)))
                .contains("NoController.find()", "PlainViews");
        assertThatNoException()
                .isThrownBy(() ->
                        RSocketServer.start(NoController.class, Responder.class).close());
    }

    static class Stomp {
        @Bean
        SimpAnnotationMethodMessageHandler stompHandler() {
            var channel = new ExecutorSubscribableChannel();
            return new SimpAnnotationMethodMessageHandler(channel, channel, new SimpMessagingTemplate(channel));
        }
    }

    @Test
    void withTheSwitchOffAHandlerFailsStartUp() {
        assertThat(App.refusal(() -> RSocketServer.start(Advised.class, "risky.rsocket.enabled=false")))
                .contains("Advised.find(int)", "risky.rsocket.enabled is off", "unwrap()");
    }

    @Test
    void withTheSwitchOffAHandlerThatStompSharesWithAnRSocketServerFailsStartUp() {
        assertThat(App.refusal(() -> RSocketServer.start(Advised.class, Stomp.class, "risky.rsocket.enabled=false")))
                .contains("Advised.find(int)", "risky.rsocket.enabled is off");
    }

    @Controller
    static class OnlyForStomp {
        @MessageMapping("all")
        List<Result<Book, UnknownBook>> all() {
            return List.of(book(1));
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aStompHandlerStartsBesideAnRSocketClient(boolean enabled) {
        assertThatNoException()
                .isThrownBy(() -> App.start(
                                OnlyForStomp.class,
                                Stomp.class,
                                "test.with=rsocket",
                                "risky.rsocket.enabled=" + enabled)
                        .close());
    }

    @Test
    void aStompHandlerStillNeedsItsOwnSwitch() {
        assertThat(App.refusal(() ->
                        App.start(Advised.class, Stomp.class, "test.with=rsocket", "risky.listener.enabled=false")))
                .contains("Advised.find(int)", "risky.listener.enabled is off");
    }

    static class Client {
        @Bean
        Catalogue catalogue() {
            return RSocketServiceProxyFactory.builder(RSocketRequester.builder().tcp("127.0.0.1", 0))
                    .build()
                    .createClient(Catalogue.class);
        }
    }

    @Test
    void aClientThatReturnsAResultFailsStartUp() {
        assertThat(App.refusal(() -> App.start(Client.class, "test.with=rsocket")))
                .contains("Catalogue.lookUp(int)", "@RSocketExchange client", "Declare the plain type");
    }
}
