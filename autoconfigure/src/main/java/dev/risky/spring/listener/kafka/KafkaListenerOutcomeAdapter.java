package dev.risky.spring.listener.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.risky.ErrException;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.SafeLog;
import dev.risky.spring.listener.ListenerMethodInvoker;
import dev.risky.spring.listener.ListenerMethodInvokerRegistry;
import dev.risky.spring.listener.ListenerOutcomeAdapter;
import dev.risky.spring.listener.RetryRule;
import java.util.Collection;
import java.util.List;
import java.util.function.BiFunction;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.expression.Expression;
import org.springframework.expression.spel.standard.SpelExpressionParser;
import org.springframework.kafka.config.KafkaListenerEndpoint;
import org.springframework.kafka.config.MultiMethodKafkaListenerEndpoint;
import org.springframework.kafka.listener.adapter.AdapterUtils;
import org.springframework.kafka.listener.adapter.InvocationResult;
import org.springframework.kafka.support.KafkaHeaders;
import org.springframework.kafka.support.converter.ConversionException;
import org.springframework.messaging.Message;
import org.springframework.messaging.handler.annotation.SendTo;

/** Marks a failed record with its error's code, which the application's recoverer copies to the dead letter. */
final class KafkaListenerOutcomeAdapter implements ListenerOutcomeAdapter {

    private static final String CODE_HEADER = "risky_error_code";
    private static final SafeLog log = SafeLog.of(KafkaListenerOutcomeAdapter.class);

    /** By default, Spring Kafka's error handlers and retry topics do not retry a {@link ConversionException}. */
    private static final class RefusedRecordException extends ConversionException {

        private static final long serialVersionUID = 1L;

        RefusedRecordException(Exception err) {
            super(err.getMessage(), err);
        }
    }

    private final ListenerMethodInvoker invoker;
    private final RetryRule retries;
    private final BiFunction<Object, Message<?>, Object> replies;

    KafkaListenerOutcomeAdapter(
            KafkaListenerEndpoint endpoint,
            ListenerMethodInvoker invoker,
            RetryRule retries,
            ListenerMethodInvokerRegistry invokers) {
        this.invoker = invoker;
        this.retries = retries;
        this.replies = replies(endpoint, invoker, invokers);
    }

    /** Spring Kafka reads the topic from a reply's headers only if the method's declared return type is a message. */
    private static BiFunction<Object, Message<?>, Object> replies(
            KafkaListenerEndpoint endpoint, ListenerMethodInvoker invoker, ListenerMethodInvokerRegistry invokers) {
        ResolvableType value = invoker.valueType();
        SendTo sendTo = invoker.annotation(SendTo.class);
        if (sendTo == null && endpoint instanceof MultiMethodKafkaListenerEndpoint<?, ?>) {
            sendTo = AnnotatedElementUtils.findMergedAnnotation(invoker.owner(), SendTo.class);
        }
        boolean isMessage =
                (value.toClass() == Collection.class ? value.getGeneric(0) : value).toClass() == Message.class;
        if (!isMessage || invoker.isLater() || (sendTo != null && sendTo.value().length > 0)) {
            return (reply, request) -> reply;
        }
        if (endpoint instanceof MultiMethodKafkaListenerEndpoint<?, ?>) {
            return handlerReplies(sendTo, invoker, invokers);
        }
        Expression topic = sendTo == null
                ? null
                : new SpelExpressionParser()
                        .parseExpression(AdapterUtils.getDefaultReplyTopicExpression(), AdapterUtils.PARSER_CONTEXT);
        return (reply, request) -> new InvocationResult(reply, topic, true);
    }

    /** {@code DelegatingInvocableHandler} decides for a {@code @KafkaHandler}, and drops a reply that it has no topic for. */
    private static BiFunction<Object, Message<?>, Object> handlerReplies(
            @Nullable SendTo sendTo, ListenerMethodInvoker invoker, ListenerMethodInvokerRegistry invokers) {
        Misuse misuse = new Misuse(
                "Spring Kafka sends a @KafkaHandler's Message inside a Result only if it knows a reply topic.",
                "Name a topic in @SendTo; the message's own still wins.");
        if (sendTo == null) {
            invokers.refuse(invoker.owner(), invoker.method(), misuse);
        }
        return (reply, request) -> {
            if (sendTo == null || !request.getHeaders().containsKey(KafkaHeaders.REPLY_TOPIC)) {
                throw new MisuseException(List.of(misuse.in(invoker.name())));
            }
            return reply;
        };
    }

    @Override
    public Object adaptReply(Object value, Message<?> request) {
        return replies.apply(value, request);
    }

    @Override
    public Exception adaptException(Exception thrown, Object[] provided, boolean isLater) {
        for (ConsumerRecord<?, ?> record : recordsOf(provided, isLater)) {
            // The record may have come from a retry topic, with the code of an earlier try.
            record.headers().remove(CODE_HEADER);
            if (thrown instanceof ErrException err) {
                log.guard(
                        "mark a record with its error's code",
                        () -> record.headers()
                                .add(
                                        CODE_HEADER,
                                        invoker.catalogue().codeOf(err.error()).getBytes(UTF_8)));
            }
        }
        return retries.givesUpOn(thrown, invoker.reporter()) ? new RefusedRecordException(thrown) : thrown;
    }

    /** Spring Kafka makes no dead letters of a batch whose future fails. */
    private static Iterable<? extends ConsumerRecord<?, ?>> recordsOf(Object[] provided, boolean isLater) {
        for (Object argument : provided) {
            if (argument instanceof ConsumerRecord<?, ?> record) {
                return List.of(record);
            }
        }
        return isLater ? List.of() : CurrentRecordsBatchInterceptor.current();
    }
}
