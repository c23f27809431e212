package dev.risky.benchmarks;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.benchmarks.Growth.Probe;
import dev.risky.benchmarks.Growth.Workload;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.MockConsumer;
import org.apache.kafka.common.TopicPartition;
import org.springframework.context.annotation.Bean;
import org.springframework.kafka.annotation.EnableKafka;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.ConcurrentKafkaListenerContainerFactory;
import org.springframework.kafka.listener.CommonErrorHandler;
import org.springframework.kafka.listener.MessageListenerContainer;
import org.springframework.kafka.mock.MockConsumerFactory;

/** Gives a batch listener an error for each record. The consumer is a mock, so that only the listener's thread works. */
@EnableKafka
class KafkaWorkload {

    private static final TopicPartition ROWS = new TopicPartition("rows", 0);

    private final MockConsumer<String, String> consumer = new MockConsumer<>("earliest");
    private final AtomicLong offset = new AtomicLong();
    private final Semaphore handled = new Semaphore(0);
    private volatile Probe probe = new Probe(() -> 0);

    @Bean
    ConcurrentKafkaListenerContainerFactory<String, String> kafkaListenerContainerFactory() {
        ConcurrentKafkaListenerContainerFactory<String, String> factory =
                new ConcurrentKafkaListenerContainerFactory<>();
        factory.setConsumerFactory(new MockConsumerFactory<>(() -> consumer));
        factory.setBatchListener(true);
        // A mock's poll never waits, so the container has to, or it would keep a core busy.
        factory.getContainerProperties().setIdleBetweenPolls(20);
        factory.setCommonErrorHandler(new CommonErrorHandler() {
            @Override
            public void handleBatch(
                    Exception thrown,
                    ConsumerRecords<?, ?> records,
                    Consumer<?, ?> reader,
                    MessageListenerContainer container,
                    Runnable again) {
                probe.stop();
                handled.release();
            }
        });
        return factory;
    }

    @KafkaListener(id = "rows", topics = "rows")
    public Result<List<Object>, List<Failure>> take(List<String> rows) {
        probe.start();
        List<Failure> errors = rows.stream().map(Failure::invalid).toList();
        if (rows.get(0).equals("twin")) {
            throw new IllegalStateException(errors.size() + " rows are wrong");
        }
        return Result.err(errors);
    }

    Workload batch() {
        return new Workload(
                "A Kafka batch of errors",
                500,
                (size, measuring) -> deliver("wrong", size, measuring),
                (size, measuring) -> deliver("twin", size, measuring),
                false);
    }

    private void deliver(String value, int size, Probe measuring) throws InterruptedException {
        probe = measuring;
        consumer.schedulePollTask(() -> {
            consumer.updateBeginningOffsets(Map.of(ROWS, 0L));
            consumer.rebalance(List.of(ROWS));
            for (int row = 0; row < size; row++) {
                consumer.addRecord(new ConsumerRecord<>(ROWS.topic(), 0, offset.getAndIncrement(), "key", value));
            }
        });
        if (!handled.tryAcquire(1, TimeUnit.MINUTES)) {
            throw new IllegalStateException("The batch did not reach the error handler.");
        }
    }
}
