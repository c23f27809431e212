package dev.risky.demo;

import dev.risky.annotation.From;

/** How placing an order can fail. */
public sealed interface OrderError {

    @From
    record Stock(StockError error) implements OrderError {}

    @From
    record Payment(PaymentError error) implements OrderError {}
}
