package dev.risky.spring.listener.amqp;

import dev.risky.spring.listener.ListenerOutcomeAdapter;
import dev.risky.spring.listener.RetryRule;
import org.springframework.amqp.AmqpRejectAndDontRequeueException;
import org.springframework.amqp.rabbit.listener.RabbitListenerContainerFactory;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.env.Environment;

/** Stops the retries that {@link RetryRule} rules out. */
final class RabbitListenerOutcomeAdapter implements ListenerOutcomeAdapter {

    private final BeanFactory beans;
    private final RetryRule retries;
    private final boolean hasRecoverer;

    RabbitListenerOutcomeAdapter(RabbitListenerContainerFactory<?> containers, BeanFactory beans) {
        this.beans = beans;
        this.retries = RetryRule.of(beans.getBean(Environment.class));
        this.hasRecoverer = retries == RetryRule.FAULTS && RabbitRetrySupport.prepare(containers);
    }

    /** A retry's recoverer must get the message, since it may be the only way to a dead letter. */
    @Override
    public Exception adaptException(Exception thrown, Object[] provided, boolean isLater) {
        if (!retries.givesUpOn(thrown, beans)) {
            return thrown;
        }
        return hasRecoverer && !isLater
                ? RabbitRetrySupport.giveUp(thrown)
                : new AmqpRejectAndDontRequeueException(thrown.getMessage(), thrown);
    }
}
