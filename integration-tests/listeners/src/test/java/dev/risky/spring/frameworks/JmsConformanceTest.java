package dev.risky.spring.frameworks;

import static org.awaitility.Awaitility.await;

import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.ConformanceSuite;
import dev.risky.spring.conformance.Observations;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.Values;
import dev.risky.spring.conformance.WayOut;
import dev.risky.spring.conformance.Wrapper;
import jakarta.jms.JMSException;
import jakarta.jms.Message;
import jakarta.jms.Session;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.jms.config.JmsListenerEndpointRegistry;
import org.springframework.jms.core.JmsTemplate;
import org.springframework.jms.listener.AbstractMessageListenerContainer;
import org.springframework.jms.support.converter.MessageConverter;

class JmsConformanceTest extends ConformanceSuite {

    private static final List<String> REPLIES = new CopyOnWriteArrayList<>();

    /** Notes each reply as it is sent. */
    static class Replies implements MessageConverter {
        @Override
        public Message toMessage(Object value, Session session) throws JMSException {
            REPLIES.add(Values.describe(value));
            return session.createMessage();
        }

        @Override
        public Object fromMessage(Message message) {
            return "request";
        }
    }

    @Override
    protected String name() {
        return "JMS";
    }

    @Override
    protected String source(Cell cell) {
        return cell.source("", """
                @org.springframework.jms.annotation.JmsListener(id = "%1$s", destination = "%1$s")
                @org.springframework.messaging.handler.annotation.SendTo("conformance")
                """.formatted(cell.id()), "String text");
    }

    @Override
    protected Set<Shape> sentAsData() {
        return Set.of(Shape.inside(Wrapper.LIST));
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        return App.start(with(
                cells,
                Replies.class,
                Observations.class,
                "test.with=jms,actuator",
                "logging.level.org.apache.activemq=off",
                "spring.jms.listener.auto-startup=false",
                "spring.jms.template.receive-timeout=1m"));
    }

    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) {
        Observations observations = app.bean(Observations.class);
        JmsTemplate jms = app.bean(JmsTemplate.class);
        observations.clear();
        REPLIES.clear();
        var container = (AbstractMessageListenerContainer)
                app.bean(JmsListenerEndpointRegistry.class).getListenerContainer(cell.id());
        List<Throwable> handled = new CopyOnWriteArrayList<>();
        container.setErrorHandler(handled::add);
        container.start();
        jms.send(cell.id(), Session::createMessage);
        await().atMost(Traffic.PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .until(() -> !observations.errors("jms.message.process").isEmpty());
        // Artemis delivers a message ten times before it gives up.
        boolean isDead = !handled.isEmpty() && jms.receive("DLQ") != null;
        await().atMost(Traffic.PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(2))
                .until(() -> observations.errors("jms.message.process").size() == (isDead ? 10 : 1));
        return Map.of(
                "observed",
                observations.errors("jms.message.process"),
                "dead letter",
                isDead,
                "replies",
                REPLIES.size(),
                VALUE,
                List.copyOf(REPLIES));
    }
}
