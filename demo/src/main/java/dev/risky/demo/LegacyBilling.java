package dev.risky.demo;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** Stands for code that cannot be changed: it returns plain values, and throws. */
@Service
class LegacyBilling {
    private static final BigDecimal GROSS_PER_NET = new BigDecimal("1.20");

    record Invoice(String number, BigDecimal net, BigDecimal tax) {}

    private final Orders orders;

    LegacyBilling(Orders orders) {
        this.orders = orders;
    }

    @Transactional(readOnly = true)
    public Invoice invoice(long orderId) {
        BigDecimal gross = orders.findById(orderId).orElseThrow().getTotal();
        BigDecimal net = gross.divide(GROSS_PER_NET, 2, RoundingMode.HALF_EVEN);
        return new Invoice("INV-" + orderId, net, gross.subtract(net));
    }
}
