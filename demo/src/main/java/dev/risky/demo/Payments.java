package dev.risky.demo;

import dev.risky.Result;
import java.math.BigDecimal;
import java.util.UUID;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.service.annotation.PostExchange;

interface Payments {
    @PostExchange(url = "/charges", contentType = "application/x-www-form-urlencoded")
    Result<Void, PaymentError> charge(
            @RequestParam UUID key, @RequestParam String card, @RequestParam BigDecimal amount);

    /** Gives back whatever was charged under the key, which may be nothing. */
    @PostExchange(url = "/refunds", contentType = "application/x-www-form-urlencoded")
    Result<Void, PaymentError> refund(@RequestParam UUID key);
}
