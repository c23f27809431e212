package dev.risky.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import org.junit.jupiter.api.Test;

class OrderingTest {

    @Test
    void aFailedPaymentPutsTheStockBackSendsNoReceiptAndAlerts() {
        try (Shop shop = new Shop()) {
            assertThat(shop.post("/orders", Shop.cart("down", "A-17", 2)).statusCode())
                    .isEqualTo(503);
            assertThat(shop.post("/orders", Shop.cart("declined", "A-17", 2)).statusCode())
                    .isEqualTo(402);
            assertThat(shop.read("/products/A-17", "$.stock")).isEqualTo(2);
            assertThat(shop.read("/outbox", "$")).isEqualTo(Map.of("receipts", 0, "alerts", 1));

            assertThat(shop.post("/orders", Shop.cart("4242", "A-17", 2)).statusCode())
                    .isEqualTo(201);
            assertThat(shop.read("/products/A-17", "$.stock")).isEqualTo(0);
            assertThat(shop.read("/outbox", "$")).isEqualTo(Map.of("receipts", 1, "alerts", 1));
            assertThat(shop.read("/products/none", "$.code")).isEqualTo("not-found");
        }
    }
}
