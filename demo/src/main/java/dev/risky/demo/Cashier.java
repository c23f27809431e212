package dev.risky.demo;

import dev.risky.Result;
import java.math.BigDecimal;
import java.util.UUID;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.stereotype.Service;
import org.springframework.transaction.event.TransactionPhase;
import org.springframework.transaction.event.TransactionalEventListener;

/** Takes a payment, and gives it back if the caller's transaction rolls back. */
@Service
class Cashier {

    record Charging(UUID key) {}

    private final Payments payments;
    private final Outbox outbox;
    private final ApplicationEventPublisher events;

    Cashier(Payments payments, Outbox outbox, ApplicationEventPublisher events) {
        this.payments = payments;
        this.outbox = outbox;
        this.events = events;
    }

    Result<Void, PaymentError> pay(String card, BigDecimal amount) {
        UUID key = UUID.randomUUID();
        // The refund is arranged before the charge, because the provider may take the money and its answer be lost.
        events.publishEvent(new Charging(key));
        return payments.charge(key, card, amount);
    }

    @TransactionalEventListener(phase = TransactionPhase.AFTER_ROLLBACK)
    void refund(Charging charging) {
        if (payments.refund(charging.key()).isErr()) {
            outbox.askForRefund(charging.key());
        }
    }
}
