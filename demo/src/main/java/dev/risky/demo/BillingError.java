package dev.risky.demo;

import dev.risky.annotation.Catches;
import dev.risky.annotation.Problem;
import java.util.NoSuchElementException;

enum BillingError {
    @Problem(status = 404, detail = "There is no such order to invoice")
    @Catches(NoSuchElementException.class)
    NOTHING_TO_INVOICE
}
