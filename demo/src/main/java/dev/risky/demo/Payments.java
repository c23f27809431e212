package dev.risky.demo;

import dev.risky.Result;
import java.math.BigDecimal;
import org.springframework.stereotype.Component;
import org.springframework.web.client.ResourceAccessException;

/** Stands in for a payment provider. The card {@code declined} is refused, and the card {@code down} makes it fail. */
@Component
class Payments {

    Result<BigDecimal, OrderError> charge(String card, BigDecimal amount) {
        return switch (card) {
            case "down" -> throw new ResourceAccessException("Connection to payments.internal refused");
            case "declined" -> Result.err(new OrderError.CardDeclined());
            default -> Result.ok(amount);
        };
    }
}
