package dev.risky.demo;

import dev.risky.Result;
import java.math.BigDecimal;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.service.annotation.PostExchange;

interface Payments {
    @PostExchange(url = "/charges", contentType = "application/x-www-form-urlencoded")
    Result<Void, PaymentError> charge(@RequestParam String card, @RequestParam BigDecimal amount);
}
