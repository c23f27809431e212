package dev.risky.demo;

import dev.risky.annotation.Catches;
import dev.risky.annotation.Problem;
import org.springframework.web.client.RestClientException;

public sealed interface PaymentError {
    @Problem(status = 402, detail = "The card was declined")
    record CardDeclined() implements PaymentError {}

    @Problem(
            status = 503,
            detail = "Nothing was ordered, and any charge will be refunded",
            description = "The payment provider did not answer. Try the order again in a minute.")
    @Catches
    record PaymentsDown(RestClientException cause) implements PaymentError {}
}
