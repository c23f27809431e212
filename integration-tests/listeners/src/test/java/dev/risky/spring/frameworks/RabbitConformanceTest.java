package dev.risky.spring.frameworks;

import static org.awaitility.Awaitility.await;

import com.rabbitmq.client.Command;
import com.rabbitmq.client.TrafficListener;
import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.ConformanceSuite;
import dev.risky.spring.conformance.Observations;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.Values;
import dev.risky.spring.conformance.WayOut;
import dev.risky.spring.conformance.Wrapper;
import java.lang.reflect.Type;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.amqp.core.AcknowledgeMode;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.MessageProperties;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.core.RabbitTemplate;
import org.springframework.amqp.rabbit.listener.AbstractMessageListenerContainer;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpointRegistry;
import org.springframework.amqp.support.converter.MessageConverter;

class RabbitConformanceTest extends ConformanceSuite {

    private static final List<String> REPLIES = new CopyOnWriteArrayList<>();
    private static final List<String> ANSWERS = new CopyOnWriteArrayList<>();

    /** Notes each reply, with the type that a JSON converter would write into its headers. */
    static class Replies implements MessageConverter {
        @Override
        public Message toMessage(Object value, MessageProperties properties, Type declared) {
            REPLIES.add(Values.describe(value) + " as " + declared);
            return new Message(new byte[0], properties);
        }

        @Override
        public Message toMessage(Object value, MessageProperties properties) {
            return toMessage(value, properties, null);
        }

        @Override
        public Object fromMessage(Message message) {
            return "request";
        }
    }

    /** Notes what the client tells the broker about each delivery. */
    private static final class Answers implements TrafficListener {
        @Override
        public void write(Command sent) {
            String name = sent.getMethod().protocolMethodName();
            if (name.matches("basic\\.(ack|nack|reject)")) {
                ANSWERS.add(name);
            }
        }

        @Override
        public void read(Command received) {}
    }

    @Override
    protected String name() {
        return "RabbitMQ";
    }

    @Override
    protected String source(Cell cell) {
        return cell.source("", """
                @org.springframework.amqp.rabbit.annotation.RabbitListener(
                    id = "%1$s", queuesToDeclare = @org.springframework.amqp.rabbit.annotation.Queue("%1$s"))
                @org.springframework.messaging.handler.annotation.SendTo("conformance")
                """.formatted(cell.id()), "String text");
    }

    @Override
    protected Set<Shape> sentAsData() {
        return Set.of(Shape.inside(Wrapper.LIST));
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        App started = App.start(with(
                cells,
                Replies.class,
                Observations.class,
                "test.with=rabbit,actuator",
                "spring.rabbitmq.host=127.0.0.1",
                "spring.rabbitmq.port=" + RabbitBroker.port(),
                "spring.rabbitmq.listener.type=direct",
                "spring.rabbitmq.listener.direct.auto-startup=false",
                "spring.rabbitmq.listener.direct.default-requeue-rejected=false",
                "spring.rabbitmq.listener.direct.observation-enabled=true"));
        started.bean(CachingConnectionFactory.class)
                .getRabbitConnectionFactory()
                .setTrafficListener(new Answers());
        return started;
    }

    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) {
        // The return type of getListenerContainer differs between the Boot lines.
        Collection<?> containers =
                app.bean(RabbitListenerEndpointRegistry.class).getListenerContainers();
        AbstractMessageListenerContainer container = containers.stream()
                .map(AbstractMessageListenerContainer.class::cast)
                .filter(each -> cell.id().equals(each.getListenerId()))
                .findFirst()
                .orElseThrow();
        Observations observations = app.bean(Observations.class);
        observations.clear();
        REPLIES.clear();
        ANSWERS.clear();
        if (!container.isRunning()) {
            container.start();
        }
        app.bean(RabbitTemplate.class).send(cell.id(), new Message(new byte[0]));
        // An asynchronous listener answers inside its observation, if at all. For any other, the container answers
        // later.
        await().atMost(Traffic.PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .until(() -> !observations.errors("spring.rabbit.listener").isEmpty()
                        && (container.getAcknowledgeMode() == AcknowledgeMode.MANUAL || !ANSWERS.isEmpty()));
        // The container logs a listener's exception after the observation has ended.
        await().atMost(Traffic.PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .until(() -> !observations.errors("spring.rabbit.listener").contains(true)
                        || hasLoggedError("org.springframework.amqp"));
        if (cell.shape().form() == Shape.Form.SUSPENDING) {
            // Spring AMQP reads Object from a suspending function's signature, where the plain view declares the
            // value's type.
            REPLIES.replaceAll(reply -> reply.replace("java.lang.Object", "java.lang.String"));
        }
        return Map.of(
                "mode",
                container.getAcknowledgeMode(),
                "answers",
                List.copyOf(ANSWERS),
                "observed",
                observations.errors("spring.rabbit.listener"),
                "replies",
                REPLIES.size(),
                VALUE,
                List.copyOf(REPLIES));
    }
}
