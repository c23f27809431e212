package dev.risky.demo;

import dev.risky.Result;
import dev.risky.annotation.RiskyFacade;
import dev.risky.demo.LegacyBilling.Invoice;

@RiskyFacade(LegacyBilling.class)
interface Billing {
    Result<Invoice, BillingError> invoice(long orderId);
}
