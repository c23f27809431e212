package dev.risky.demo;

import dev.risky.annotation.From;
import dev.risky.annotation.Problem;

public sealed interface OrderError {
    @Problem(status = 404, detail = "Order {id} does not exist")
    record OrderNotFound(long id) implements OrderError {}

    @From
    record Stock(StockError error) implements OrderError {}

    @From
    record Payment(PaymentError error) implements OrderError {}
}
