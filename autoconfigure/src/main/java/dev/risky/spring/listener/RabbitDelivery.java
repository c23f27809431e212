package dev.risky.spring.listener;

import dev.risky.Result;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import org.jspecify.annotations.Nullable;
import org.springframework.amqp.AmqpRejectAndDontRequeueException;
import org.springframework.amqp.core.Message;
import org.springframework.amqp.core.MessageProperties;
import org.springframework.amqp.rabbit.listener.RabbitListenerEndpoint;
import org.springframework.amqp.support.converter.MessageConverter;

/** Gives a reply the type of an Ok's value, and ends the tries of a message that is refused. */
final class RabbitDelivery implements Delivery {

    private final Edge edge;
    private final RetryRule retries;
    private final boolean hasRecoverer;

    private RabbitDelivery(Edge edge, RetryRule retries, boolean hasRecoverer) {
        this.edge = edge;
        this.retries = retries;
        this.hasRecoverer = hasRecoverer;
    }

    /** Called as the endpoint makes its listener: it has its converter by then, and has not passed it on yet. */
    static Delivery of(Object anyEndpoint, Object containers, Edge edge, RetryRule retries) {
        RabbitListenerEndpoint endpoint = (RabbitListenerEndpoint) anyEndpoint;
        MessageConverter converter = endpoint.getMessageConverter();
        if (converter != null && !(converter instanceof PlainReplies)) {
            endpoint.setMessageConverter(new PlainReplies(converter));
        }
        return new RabbitDelivery(edge, retries, retries == RetryRule.FAULTS && RabbitRetries.teach(containers));
    }

    /** Where a retry has a recoverer, that decides what becomes of the message; it may be the only way to a dead letter. */
    @Override
    public Exception shown(Exception thrown, Object[] provided, boolean isLater) {
        if (!retries.givesUpOn(thrown, edge.reporter())) {
            return thrown;
        }
        return hasRecoverer && !isLater
                ? RabbitRetries.end(thrown)
                : new AmqpRejectAndDontRequeueException(thrown.getMessage(), thrown);
    }

    /** A JSON converter names the declared type in a reply's headers, for the reader. */
    private record PlainReplies(MessageConverter converter) implements MessageConverter {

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
