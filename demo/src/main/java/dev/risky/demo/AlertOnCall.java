package dev.risky.demo;

import dev.risky.Call;
import dev.risky.Tap;
import org.springframework.stereotype.Component;

/** Typed for one variant, so a declined card or an empty shelf wakes nobody. */
@Component
class AlertOnCall implements Tap<OrderError.PaymentsDown> {

    private final Outbox outbox;

    AlertOnCall(Outbox outbox) {
        this.outbox = outbox;
    }

    @Override
    public void accept(OrderError.PaymentsDown error, Call call) {
        outbox.send("alert", "Payments are down in " + call.method().getName());
    }
}
