package dev.risky.spring.listener;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.spi.ThrowableProxy;
import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.annotation.From;
import dev.risky.annotation.Problem;
import dev.risky.spring.App;
import dev.risky.spring.Logged;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.messaging.handler.annotation.MessageExceptionHandler;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.simp.SimpMessageHeaderAccessor;
import org.springframework.messaging.simp.SimpMessageType;
import org.springframework.messaging.simp.SimpMessagingTemplate;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;
import org.springframework.messaging.support.ExecutorSubscribableChannel;
import org.springframework.messaging.support.MessageBuilder;
import org.springframework.stereotype.Controller;
import reactor.core.publisher.Mono;

/** A listener with no {@code @Risky} that leaves by {@code orReturn()} ends as its twin, which returns the Err. */
@SuppressWarnings("risky:astray") // The listeners' frameworks take these early returns.
class EarlyReturnsTest {

    @Problem(status = 503, detail = "Try later")
    record Down(@JsonIgnore String host) {}

    @From
    record Payment(Down error) {}

    private static final Payment ERROR = new Payment(new Down("secret"));
    private static final List<Throwable> HANDLED = new ArrayList<>();

    private static Result<String, Payment> pay(String way) {
        return way.equals("returned")
                ? Result.err(ERROR)
                : Result.ok(Result.<String, Down>err(ERROR.error()).orReturn());
    }

    /** No proxy could serve a final class or a private method. */
    @Controller
    static final class Till {
        @MessageMapping("/bare")
        Result<String, Payment> bare(String way) {
            return pay(way);
        }

        @MessageMapping("/future")
        CompletableFuture<Result<String, Payment>> future(String way) {
            return CompletableFuture.completedFuture(way).thenApply(EarlyReturnsTest::pay);
        }

        @MessageMapping("/mono")
        Mono<Result<String, Payment>> mono(String way) {
            return Mono.fromSupplier(() -> pay(way));
        }

        @MessageMapping("/plain")
        @SuppressWarnings("risky:self-call") // The mistake that is tested.
        String plain(String way) {
            return pay(way).unwrapOr("");
        }

        @MessageExceptionHandler
        @SuppressWarnings("UnusedMethod")
        private void handle(Exception thrown) {
            HANDLED.add(thrown);
        }
    }

    record Event(String listener, String way) {}

    static class Listeners {
        @Bean
        static SimpAnnotationMethodMessageHandler stomp() {
            return new SimpAnnotationMethodMessageHandler(
                    new ExecutorSubscribableChannel(),
                    new ExecutorSubscribableChannel(),
                    new SimpMessagingTemplate(new ExecutorSubscribableChannel()));
        }

        @EventListener(condition = "#event.listener == 'future'")
        CompletableFuture<Result<String, Payment>> future(Event event) {
            return CompletableFuture.completedFuture(event.way()).thenApply(EarlyReturnsTest::pay);
        }

        @EventListener(condition = "#event.listener == 'mono'")
        Mono<Result<String, Payment>> mono(Event event) {
            return Mono.fromSupplier(() -> pay(event.way()));
        }
    }

    private static App app;

    @RegisterExtension
    final Logged faults = new Logged("dev.risky.faults", Level.ERROR);

    @RegisterExtension
    final Logged asyncErrors = new Logged("dev.risky.spring.listener", Level.ERROR);

    @BeforeAll
    static void start() {
        app = App.start(Till.class, Listeners.class, App.Metered.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @BeforeEach
    void forget() {
        HANDLED.clear();
    }

    private static void send(String handler, String way) {
        SimpMessageHeaderAccessor headers = SimpMessageHeaderAccessor.create(SimpMessageType.MESSAGE);
        headers.setDestination("/" + handler);
        headers.setSessionId("1");
        headers.setSessionAttributes(new HashMap<>());
        app.bean(SimpAnnotationMethodMessageHandler.class)
                .handleMessage(MessageBuilder.createMessage(way, headers.getMessageHeaders()));
    }

    private void assertBothEndedAlike(List<Throwable> seen, String kind, String method) {
        assertThat(seen).hasSize(2).allSatisfy(thrown -> {
            assertThat(thrown)
                    .isExactlyInstanceOf(ErrException.class)
                    .hasMessageEndingWith(" gave 503 down: Try later");
            assertThat(((ErrException) thrown).error()).isEqualTo(ERROR);
        });
        assertThat(app.count("risky.listener.errors", "kind", kind, "method", method, "error", "down"))
                .isEqualTo(2);
        assertThat(faults.entries()).hasSize(2);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bare", "future", "mono"})
    void aStompHandlersExceptionHandlerGetsTheSameException(String handler) {
        send(handler, "returned");
        send(handler, "early");

        assertBothEndedAlike(HANDLED, "stomp", handler);
    }

    @Test
    void aStompHandlerThatCannotReturnAResultIsToldOfItsMistake() {
        send("plain", "early");

        assertThat(HANDLED)
                .singleElement()
                .extracting(Throwable::getMessage)
                .asString()
                .contains("nothing caught it")
                .doesNotContain("secret");
    }

    @ParameterizedTest
    @ValueSource(strings = {"future", "mono"})
    void anEventListenersLaterFailureIsTheSameException(String listener) {
        app.context.publishEvent(new Event(listener, "returned"));
        app.context.publishEvent(new Event(listener, "early"));

        assertBothEndedAlike(
                asyncErrors.entries().stream()
                        .map(entry -> ((ThrowableProxy) entry.getThrowableProxy()).getThrowable())
                        .toList(),
                "event",
                listener);
    }
}
