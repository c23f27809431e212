package dev.risky.spring.listener;

import dev.risky.spring.plan.ReturnShape;
import java.lang.reflect.Method;
import java.util.List;
import org.aopalliance.intercept.MethodInterceptor;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aop.target.SingletonTargetSource;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.kafka.config.KafkaListenerContainerFactory;
import org.springframework.kafka.config.MethodKafkaListenerEndpoint;
import org.springframework.kafka.listener.AbstractMessageListenerContainer;
import org.springframework.kafka.listener.BatchInterceptor;
import org.springframework.kafka.listener.BatchMessageListener;
import org.springframework.kafka.listener.CompositeBatchInterceptor;

/** Knows the batch that a consumer's thread is working on, since a listener of its payloads is not given its records. */
final class KafkaBatches implements BatchInterceptor<Object, Object> {

    private static final String INTERCEPTOR_FIELD = "batchInterceptor";
    private static final ThreadLocal<ConsumerRecords<?, ?>> CURRENT = new ThreadLocal<>();

    private KafkaBatches() {}

    static Iterable<? extends ConsumerRecord<?, ?>> current() {
        ConsumerRecords<?, ?> records = CURRENT.get();
        return records == null ? List.of() : records;
    }

    /** A factory of the same containers, which are watched from before they start if their method may give a Result. */
    static Object watching(Object endpoint, Object factory) {
        Method method = endpoint instanceof MethodKafkaListenerEndpoint<?, ?> calling ? calling.getMethod() : null;
        if (method == null || ReturnShape.of(method, method.getDeclaringClass()) == null) {
            return factory;
        }
        ProxyFactory proxy = new ProxyFactory(KafkaListenerContainerFactory.class, new SingletonTargetSource(factory));
        proxy.addAdvice((MethodInterceptor) call -> {
            Object made = call.proceed();
            if (made instanceof AbstractMessageListenerContainer<?, ?> container
                    && container.getContainerProperties().getMessageListener() instanceof BatchMessageListener<?, ?>) {
                watch(container);
            }
            return made;
        });
        return proxy.getProxy();
    }

    @SuppressWarnings("unchecked") // This reads no key and no value.
    private static void watch(AbstractMessageListenerContainer<?, ?> container) {
        // Its getter is not public on Boot 3.5.
        BatchInterceptor<Object, Object> own = (BatchInterceptor<Object, Object>)
                new DirectFieldAccessor(container).getPropertyValue(INTERCEPTOR_FIELD);
        ((AbstractMessageListenerContainer<Object, Object>) container)
                .setBatchInterceptor(
                        own == null ? new KafkaBatches() : new CompositeBatchInterceptor<>(own, new KafkaBatches()));
    }

    @Override
    public ConsumerRecords<Object, Object> intercept(
            ConsumerRecords<Object, Object> records, Consumer<Object, Object> consumer) {
        CURRENT.set(records);
        return records;
    }

    /** Comes after the error handler, whose tries need the batch too. */
    @Override
    public void clearThreadState(Consumer<?, ?> consumer) {
        CURRENT.remove();
    }
}
