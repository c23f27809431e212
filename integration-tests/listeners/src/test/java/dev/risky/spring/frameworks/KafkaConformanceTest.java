package dev.risky.spring.frameworks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.ConformanceSuite;
import dev.risky.spring.conformance.Observations;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.Values;
import dev.risky.spring.conformance.WayOut;
import dev.risky.spring.conformance.Wrapper;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serializer;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.KafkaAdmin;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.DefaultErrorHandler;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.kafka.listener.adapter.AsyncRepliesAware;
import org.springframework.util.backoff.FixedBackOff;

class KafkaConformanceTest extends ConformanceSuite {

    private static final String REQUEST = "request";
    private static final List<String> EVENTS = new CopyOnWriteArrayList<>();

    private MessageListenerContainer running;

    /** Notes each reply as it is sent. */
    public static class Replies implements Serializer<Object> {
        @Override
        public byte[] serialize(String topic, Object value) {
            if (!REQUEST.equals(value)) {
                EVENTS.add("reply " + Values.describe(value));
            }
            return REQUEST.getBytes(UTF_8);
        }
    }

    static class OneTry {
        @Bean
        DefaultErrorHandler errorHandler() {
            return new DefaultErrorHandler((record, failure) -> EVENTS.add("recovered"), new FixedBackOff(0, 0));
        }

        @Bean
        Admin admin(KafkaAdmin kafka) {
            return Admin.create(kafka.getConfigurationProperties());
        }
    }

    @Override
    protected String name() {
        return "Kafka";
    }

    @Override
    protected String source(Cell cell) {
        return cell.source("", """
                @org.springframework.kafka.annotation.KafkaListener(id = "%1$s", topics = "%1$s")
                @org.springframework.messaging.handler.annotation.SendTo("conformance")
                """.formatted(cell.id()), "String text");
    }

    @Override
    protected Set<Shape> sentAsData() {
        return Set.of(Shape.inside(Wrapper.LIST));
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        return App.start(Stream.of(KafkaBroker.with(with(
                        cells,
                        OneTry.class,
                        Observations.class,
                        "test.with=kafka,actuator",
                        "spring.kafka.listener.auto-startup=false",
                        "spring.kafka.listener.observation-enabled=true",
                        "spring.kafka.producer.value-serializer=" + Replies.class.getName(),
                        "spring.kafka.producer.properties.linger.ms=0")))
                .map(part -> part instanceof String property ? property.replaceAll("=[12]00ms", "=5ms") : part)
                .toArray());
    }

    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) throws Exception {
        MessageListenerContainer container =
                app.bean(KafkaListenerEndpointRegistry.class).getListenerContainer(cell.id());
        if (running != container && running != null) {
            running.stop();
        }
        running = container;
        EVENTS.clear();
        Observations observations = app.bean(Observations.class);
        observations.clear();
        @SuppressWarnings("unchecked")
        KafkaTemplate<Object, Object> kafka = app.bean(KafkaTemplate.class);
        long offset = kafka.send(cell.id(), REQUEST).get().getRecordMetadata().offset();
        container.start();
        boolean isAsync =
                ((AsyncRepliesAware) container.getContainerProperties().getMessageListener()).isAsyncReplies();
        // Spring Kafka leaves the offset to an asynchronous listener, and so commits none after an exception at once.
        await().atMost(Traffic.PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(10))
                .until(() -> committed(cell.id()) > offset || (isAsync && EVENTS.contains("recovered")));
        if (isAsync) {
            container.stop();
            app.bean(Admin.class)
                    .alterConsumerGroupOffsets(
                            cell.id(), Map.of(new TopicPartition(cell.id(), 0), new OffsetAndMetadata(offset + 1)))
                    .all()
                    .get();
        }
        return Map.of(
                "commits after the future",
                isAsync,
                "recovered",
                EVENTS.contains("recovered"),
                "observed",
                observations.errors("spring.kafka.listener"),
                "replies",
                EVENTS.stream().filter(event -> event.startsWith("reply")).count(),
                VALUE,
                List.copyOf(EVENTS));
    }

    private long committed(String id) throws Exception {
        OffsetAndMetadata committed = app.bean(Admin.class)
                .listConsumerGroupOffsets(id)
                .partitionsToOffsetAndMetadata()
                .get()
                .get(new TopicPartition(id, 0));
        return committed == null ? 0 : committed.offset();
    }
}
