package dev.risky.demo;

import dev.risky.annotation.Catches;
import dev.risky.annotation.From;
import dev.risky.annotation.Problem;
import org.springframework.dao.DataIntegrityViolationException;

/** How placing an order can fail. */
public sealed interface OrderError {

    /** The unique cart id stops two requests that arrive together, and the later one's payment is refunded. */
    @Problem(status = 409, detail = "This cart has been ordered already")
    @Catches(DataIntegrityViolationException.class)
    record AlreadyOrdered() implements OrderError {}

    @From
    record Stock(StockError error) implements OrderError {}

    @From
    record Payment(PaymentError error) implements OrderError {}
}
