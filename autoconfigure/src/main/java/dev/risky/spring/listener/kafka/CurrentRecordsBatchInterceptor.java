package dev.risky.spring.listener.kafka;

import dev.risky.spring.compat.ForeignMember;
import java.util.List;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.springframework.aop.AfterReturningAdvice;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.kafka.config.KafkaListenerContainerFactory;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.BatchInterceptor;
import org.springframework.kafka.listener.BatchMessageListener;
import org.springframework.kafka.listener.CompositeBatchInterceptor;

/** Remembers the batch that a consumer's thread is working on, since a listener of payloads is not given the records. */
final class CurrentRecordsBatchInterceptor implements BatchInterceptor<Object, Object> {

    private static final ThreadLocal<ConsumerRecords<?, ?>> CURRENT = new ThreadLocal<>();

    private CurrentRecordsBatchInterceptor() {}

    static Iterable<? extends ConsumerRecord<?, ?>> current() {
        ConsumerRecords<?, ?> records = CURRENT.get();
        return records == null ? List.of() : records;
    }

    /** Wraps the factory, so that each batch container has this interceptor before the registry starts it. */
    static KafkaListenerContainerFactory<?> addToContainersOf(KafkaListenerContainerFactory<?> factory) {
        ProxyFactory proxy = new ProxyFactory(KafkaListenerContainerFactory.class, new SingletonTargetSource(factory));
        proxy.addAdvice((AfterReturningAdvice) (made, method, arguments, target) -> {
            if (made instanceof AbstractMessageListenerContainer<?, ?> container
                    && container.getContainerProperties().getMessageListener() instanceof BatchMessageListener<?, ?>) {
                addTo(container);
            }
        });
        return (KafkaListenerContainerFactory<?>) proxy.getProxy();
    }

    @SuppressWarnings("unchecked") // The interceptor reads no key and no value.
    private static void addTo(AbstractMessageListenerContainer<?, ?> container) {
        var existing = (BatchInterceptor<Object, Object>) ForeignMember.KAFKA_BATCH_INTERCEPTOR.invoke(container);
        var added = new CurrentRecordsBatchInterceptor();
        ((AbstractMessageListenerContainer<Object, Object>) container)
                .setBatchInterceptor(existing == null ? added : new CompositeBatchInterceptor<>(existing, added));
    }

    @Override
    public ConsumerRecords<Object, Object> intercept(
            ConsumerRecords<Object, Object> records, Consumer<Object, Object> consumer) {
        CURRENT.set(records);
        return records;
    }

    /** Spring Kafka calls this after the error handler, whose retries need the batch too. */
    @Override
    public void clearThreadState(Consumer<?, ?> consumer) {
        CURRENT.remove();
    }
}
