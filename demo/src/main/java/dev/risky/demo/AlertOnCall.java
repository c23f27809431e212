package dev.risky.demo;

import dev.risky.Call;
import dev.risky.Tap;
import org.springframework.stereotype.Component;

/** Typed for one variant, so an empty shelf wakes nobody. */
@Component
class AlertOnCall implements Tap<OrderError.Payment> {

    private final Outbox outbox;

    AlertOnCall(Outbox outbox) {
        this.outbox = outbox;
    }

    @Override
    public void accept(OrderError.Payment payment, Call call) {
        if (payment.error() instanceof PaymentError.PaymentsDown) {
            outbox.send("alert", "Payments are down in " + call.method().getName());
        }
    }
}
