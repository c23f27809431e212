package dev.risky.spring.frameworks;

import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.ConformanceSuite;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.Values;
import dev.risky.spring.conformance.WayOut;
import dev.risky.spring.conformance.Wrapper;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import org.springframework.messaging.Message;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.MessageHandler;
import org.springframework.messaging.MessageHeaders;
import org.springframework.messaging.converter.MessageConverter;
import org.springframework.messaging.converter.StringMessageConverter;
import org.springframework.messaging.handler.annotation.MessageExceptionHandler;
import org.springframework.messaging.simp.SimpMessageHeaderAccessor;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;
import org.springframework.messaging.simp.config.ChannelRegistration;
import org.springframework.messaging.simp.stomp.StompSession;
import org.springframework.messaging.simp.stomp.StompSessionHandlerAdapter;
import org.springframework.messaging.support.ExecutorChannelInterceptor;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.socket.client.standard.StandardWebSocketClient;
import org.springframework.web.socket.config.annotation.WebSocketMessageBrokerConfigurer;
import org.springframework.web.socket.messaging.WebSocketStompClient;

class StompConformanceTest extends ConformanceSuite {

    private static final List<String> SENT = new CopyOnWriteArrayList<>();
    private static final List<Exception> HANDLED = new CopyOnWriteArrayList<>();
    private static final Semaphore DONE = new Semaphore(0);

    private StompSession session;

    @ControllerAdvice
    static class Watching implements WebSocketMessageBrokerConfigurer, ExecutorChannelInterceptor {
        @Override
        public void configureClientInboundChannel(ChannelRegistration channel) {
            channel.interceptors(this);
        }

        @Override
        public void afterMessageHandled(
                Message<?> message, MessageChannel channel, MessageHandler handler, Exception thrown) {
            if (handler instanceof SimpAnnotationMethodMessageHandler
                    && SimpMessageHeaderAccessor.getDestination(message.getHeaders()) != null) {
                DONE.release();
            }
        }

        @Override
        public boolean configureMessageConverters(List<MessageConverter> converters) {
            converters.add(0, new StringMessageConverter() {
                @Override
                protected boolean canConvertTo(Object payload, MessageHeaders headers) {
                    return true;
                }

                @Override
                protected Object convertToInternal(Object payload, MessageHeaders headers, Object hint) {
                    SENT.add(Values.describe(payload));
                    return new byte[0];
                }
            });
            return false;
        }

        @MessageExceptionHandler
        void handle(Exception thrown) {
            HANDLED.add(thrown);
        }
    }

    @Override
    protected String name() {
        return "STOMP";
    }

    @Override
    protected String source(Cell cell) {
        return cell.source(
                "@org.springframework.stereotype.Controller",
                "@org.springframework.messaging.handler.annotation.MessageMapping(\"/" + cell.id() + "\")",
                "");
    }

    @Override
    protected Set<Shape> sentAsData() {
        return Set.of(Shape.inside(Wrapper.LIST));
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        App started = App.serve(with(cells, StompTest.Broker.class, Watching.class));
        session = new WebSocketStompClient(new StandardWebSocketClient())
                .connectAsync("ws://127.0.0.1:" + started.port() + "/socket", new StompSessionHandlerAdapter() {})
                .join();
        return started;
    }

    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) throws InterruptedException {
        SENT.clear();
        HANDLED.clear();
        session.send("/app/" + cell.id(), new byte[0]);
        DONE.acquire();
        return Map.of("handled exceptions", HANDLED.size(), "messages", SENT.size(), VALUE, List.copyOf(SENT));
    }
}
