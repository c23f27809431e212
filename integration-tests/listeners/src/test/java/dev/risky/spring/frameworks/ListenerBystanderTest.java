package dev.risky.spring.frameworks;

import static dev.risky.spring.frameworks.IdleBroker.ID;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.risky.spring.App;
import dev.risky.spring.Causes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.EventListener;
import org.springframework.integration.annotation.ServiceActivator;
import org.springframework.integration.context.IntegrationContextUtils;
import org.springframework.integration.endpoint.MethodInvokingMessageSource;
import org.springframework.jms.annotation.JmsListener;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.messaging.MessageChannel;
import org.springframework.messaging.handler.annotation.MessageExceptionHandler;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.messaging.handler.annotation.support.DefaultMessageHandlerMethodFactory;
import org.springframework.messaging.simp.SimpMessageHeaderAccessor;
import org.springframework.messaging.simp.SimpMessagingTemplate;
import org.springframework.messaging.simp.annotation.support.SimpAnnotationMethodMessageHandler;
import org.springframework.messaging.support.ExecutorSubscribableChannel;
import org.springframework.messaging.support.GenericMessage;
import org.springframework.messaging.support.MessageBuilder;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.stereotype.Controller;

/** A method that uses nothing of Risky's is called by the same classes, and ends alike, with and without Risky. */
class ListenerBystanderTest {

    /** Notes the class of the bean, and each class between the method and this test. */
    static class Witness {
        final BlockingQueue<Object> seen = new LinkedBlockingQueue<>();

        String answer(String text) {
            seen.add(List.of(
                    getClass(),
                    Stream.of(new Throwable().getStackTrace())
                            .map(StackTraceElement::getClassName)
                            .takeWhile(name -> !name.equals(ListenerBystanderTest.class.getName()))
                            .filter(name -> !name.startsWith("jdk.") && !name.startsWith("java."))
                            .toList()));
            if (text.equals("thrown")) {
                throw new IllegalStateException(text);
            }
            return "done " + text;
        }

        void noteEndOf(ThrowingCallable call) {
            Throwable thrown = catchThrowable(call);
            seen.add(
                    thrown == null
                            ? "returned"
                            : Causes.of(thrown).map(Object::getClass).toList());
        }
    }

    private interface Exercise {
        void run(App app, Witness witness, String text) throws Exception;
    }

    private static void assertSameWithoutRisky(Function<String, App> start, Exercise exercise) {
        List<List<Object>> runs = new ArrayList<>();
        for (String property : List.of("risky.listener.enabled=true", App.WITHOUT_RISKY)) {
            try (App app = start.apply(property)) {
                Witness witness = app.bean(Witness.class);
                for (String text : List.of("ok", "thrown")) {
                    witness.noteEndOf(() -> exercise.run(app, witness, text));
                }
                runs.add(List.copyOf(witness.seen));
            }
        }
        assertThat(runs.get(0))
                .hasSizeGreaterThanOrEqualTo(4)
                .contains("returned")
                .isEqualTo(runs.get(1));
    }

    static class Listener extends Witness {
        @KafkaListener(id = ID, topics = ID)
        @RabbitListener(id = ID, queues = ID)
        @JmsListener(id = ID, destination = ID)
        @EventListener
        void hear(String text) {
            answer(text);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aBrokersListenerIsUntouched(IdleBroker broker) {
        assertSameWithoutRisky(
                property -> broker.start(Listener.class, property),
                (app, witness, text) -> broker.deliver(app.context.getBean(broker.defaultRegistry), text, app.context));
    }

    @Test
    void anEventListenerIsUntouched() {
        assertSameWithoutRisky(
                property -> App.start(Listener.class, property),
                (app, witness, text) -> app.context.publishEvent(text));
    }

    @EnableScheduling
    static class Job extends Witness {
        @Bean
        static ThreadPoolTaskScheduler taskScheduler(Job job) {
            ThreadPoolTaskScheduler scheduler = new ThreadPoolTaskScheduler();
            scheduler.setErrorHandler(thrown -> job.seen.add(thrown.getClass()));
            return scheduler;
        }

        @Scheduled(initialDelay = 0)
        String run() {
            return answer("thrown");
        }
    }

    private static List<Object> runJob(String property) throws InterruptedException {
        try (App app = App.start(Job.class, property)) {
            BlockingQueue<Object> seen = app.bean(Job.class).seen;
            return List.of(seen.poll(1, TimeUnit.MINUTES), seen.poll(1, TimeUnit.MINUTES));
        }
    }

    @Test
    void aJobIsUntouched() throws InterruptedException {
        assertThat(runJob("risky.listener.enabled=true"))
                .endsWith(IllegalStateException.class)
                .isEqualTo(runJob(App.WITHOUT_RISKY));
    }

    @Controller
    static class Room extends Witness {
        @Bean
        static SimpAnnotationMethodMessageHandler handler(Room room) {
            MessageChannel broker = (reply, timeout) -> room.seen.add(reply.getPayload());
            return new SimpAnnotationMethodMessageHandler(
                    new ExecutorSubscribableChannel(), broker, new SimpMessagingTemplate(broker));
        }

        @MessageMapping("/say")
        String say(String text) {
            return answer(text);
        }

        @MessageExceptionHandler
        void failed(Exception thrown) {
            seen.add(thrown.getClass());
        }
    }

    @Test
    void aStompHandlerIsUntouched() {
        assertSameWithoutRisky(property -> App.start(Room.class, property), (app, witness, text) -> {
            SimpMessageHeaderAccessor headers = SimpMessageHeaderAccessor.create();
            headers.setDestination("/say");
            headers.setSessionId("session");
            headers.setSessionAttributes(new HashMap<>());
            app.bean(SimpAnnotationMethodMessageHandler.class)
                    .handleMessage(MessageBuilder.createMessage(text, headers.getMessageHeaders()));
        });
    }

    static class Endpoints extends Witness {
        @ServiceActivator(inputChannel = "method", outputChannel = "nullChannel")
        public String method(String text) {
            return answer(text);
        }

        @Bean
        @ServiceActivator(inputChannel = "function", outputChannel = "nullChannel")
        Function<String, String> plainFunction() {
            return this::answer;
        }

        @Bean
        MethodInvokingMessageSource source() {
            MethodInvokingMessageSource source = new MethodInvokingMessageSource();
            source.setObject(this);
            source.setMethodName("poll");
            return source;
        }

        public String poll() {
            return answer("ok");
        }
    }

    private static void callEndpoints(App app, Witness witness, String text) {
        witness.seen.add(app.bean(MethodInvokingMessageSource.class).receive().getPayload());
        for (String channel : List.of("method", "function")) {
            witness.noteEndOf(
                    () -> app.context.getBean(channel, MessageChannel.class).send(new GenericMessage<>(text)));
        }
    }

    @Test
    void integrationEndpointsAreUntouched() {
        assertSameWithoutRisky(
                property -> App.start(Endpoints.class, "test.with=integration", property),
                ListenerBystanderTest::callEndpoints);
    }

    static final class FinalFactory extends DefaultMessageHandlerMethodFactory {}

    static class OwnFactory {
        @Bean(IntegrationContextUtils.MESSAGE_HANDLER_FACTORY_BEAN_NAME)
        FinalFactory factory() {
            return new FinalFactory();
        }
    }

    @Test
    void integrationEndpointsAreUntouchedWithAFinalHandlerMethodFactory() {
        assertSameWithoutRisky(
                property -> App.start(OwnFactory.class, Endpoints.class, "test.with=integration", property),
                ListenerBystanderTest::callEndpoints);
    }
}
