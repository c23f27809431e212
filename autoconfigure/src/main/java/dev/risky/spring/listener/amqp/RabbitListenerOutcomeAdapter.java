package dev.risky.spring.listener.amqp;

import dev.risky.Result;
import dev.risky.spring.listener.ListenerMethodInvoker;
import dev.risky.spring.listener.ListenerOutcomeAdapter;
import dev.risky.spring.listener.RetryRule;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.AmqpRejectAndDontRequeueException;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.MessageProperties;
import org.springframework.amqp.rabbit.listener.RabbitListenerContainerFactory;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpoint;
import org.springframework.amqp.support.converter.MessageConverter;

/** Declares a reply by the type of the Ok's value, and stops the retries that {@link RetryRule} rules out. */
final class RabbitListenerOutcomeAdapter implements ListenerOutcomeAdapter {

    private final ListenerMethodInvoker invoker;
    private final RetryRule retries;
    private final boolean hasRecoverer;

    /** The endpoint calls this while it creates its listener: it has its converter by then, and has not passed it on yet. */
    RabbitListenerOutcomeAdapter(
            RabbitListenerEndpoint endpoint,
            RabbitListenerContainerFactory<?> containers,
            ListenerMethodInvoker invoker,
            RetryRule retries) {
        this.invoker = invoker;
        this.retries = retries;
        this.hasRecoverer = retries == RetryRule.FAULTS && RabbitRetrySupport.prepare(containers);
        MessageConverter converter = endpoint.getMessageConverter();
        if (converter != null && !(converter instanceof OkValueMessageConverter)) {
            endpoint.setMessageConverter(new OkValueMessageConverter(converter));
        }
    }

    /** A retry's recoverer must get the message, since it may be the only way to a dead letter. */
    @Override
    public Exception adaptException(Exception thrown, Object[] provided, boolean isLater) {
        if (!retries.givesUpOn(thrown, invoker.reporter())) {
            return thrown;
        }
        return hasRecoverer && !isLater
                ? RabbitRetrySupport.giveUp(thrown)
                : new AmqpRejectAndDontRequeueException(thrown.getMessage(), thrown);
    }

    /** A JSON converter writes the declared type into a reply's headers, so that type must not be the Result. */
    private record OkValueMessageConverter(MessageConverter converter) implements MessageConverter {

        @Override
        public Message toMessage(Object reply, MessageProperties properties, @Nullable Type declared) {
            return converter.toMessage(
                    reply,
                    properties,
                    declared instanceof ParameterizedType result && result.getRawType() == Result.class
                            ? result.getActualTypeArguments()[0]
                            : declared);
        }

        @Override
        public Message toMessage(Object reply, MessageProperties properties) {
            return converter.toMessage(reply, properties);
        }

        @Override
        public Object fromMessage(Message message) {
            return converter.fromMessage(message);
        }
    }
}
