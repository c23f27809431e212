package dev.risky.spring.listener.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.risky.ErrException;
import dev.risky.spring.SafeLog;
import dev.risky.spring.listener.ListenerOutcomeAdapter;
import dev.risky.spring.listener.RetryRule;
import dev.risky.spring.problem.ErrorCatalogue;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;
import org.springframework.kafka.support.converter.ConversionException;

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

    private final BeanFactory beans;
    private final RetryRule retries;

    KafkaListenerOutcomeAdapter(BeanFactory beans) {
        this.beans = beans;
        this.retries = RetryRule.of(beans.getBean(Environment.class));
    }

    @Override
    public Exception adaptException(Exception thrown, Object[] provided, boolean isLater) {
        String code = thrown instanceof ErrException err
                ? log.guard(
                        "find the code of a listener's Err",
                        () -> beans.getBean(ErrorCatalogue.class).codeOf(err.error()),
                        "")
                : "";
        for (ConsumerRecord<?, ?> record : recordsOf(provided, isLater)) {
            // The record may have come from a retry topic, with the code of an earlier try.
            record.headers().remove(CODE_HEADER);
            if (!code.isEmpty()) {
                record.headers().add(CODE_HEADER, code.getBytes(UTF_8));
            }
        }
        return retries.givesUpOn(thrown, beans) ? new RefusedRecordException(thrown) : thrown;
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
