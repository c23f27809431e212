package dev.risky.demo;

import dev.risky.Call;
import dev.risky.Tap;
import org.springframework.stereotype.Component;

@Component
class SendReceipt implements Tap<PlacedOrder> {

    private final Outbox outbox;

    SendReceipt(Outbox outbox) {
        this.outbox = outbox;
    }

    @Override
    public void accept(PlacedOrder order, Call call) {
        outbox.send("receipt", "Thank you for order " + order.getId());
    }
}
