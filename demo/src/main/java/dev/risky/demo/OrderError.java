package dev.risky.demo;

import dev.risky.annotation.Catches;
import dev.risky.annotation.Problem;
import org.springframework.web.client.RestClientException;

public sealed interface OrderError {
    @Problem(status = 404, detail = "Order {id} does not exist")
    record OrderNotFound(long id) implements OrderError {}

    @Problem(status = 422, detail = "We do not sell {sku}")
    record UnknownProduct(String sku) implements OrderError {}

    @Problem(status = 409, detail = "Only {available} left of {sku}")
    record OutOfStock(String sku, int available) implements OrderError {}

    @Problem(status = 402, detail = "The card was declined")
    record CardDeclined() implements OrderError {}

    @Problem(status = 503, detail = "Payments are down, and nothing was ordered")
    @Catches
    record PaymentsDown(RestClientException cause) implements OrderError {}
}
