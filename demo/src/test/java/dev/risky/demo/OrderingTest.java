package dev.risky.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.time.Duration;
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

    @Test
    void theStockTakeFailsOnceAShelfIsEmpty() {
        try (Shop shop = new Shop("--shop.stock-take=50ms")) {
            shop.post("/orders", Shop.cart("4242", "A-17", 2));

            await().atMost(Duration.ofMinutes(1))
                    .untilAsserted(() -> assertThat(
                                    shop.get("/actuator/prometheus").body().lines())
                            .anyMatch(line -> line.matches(
                                    "risky_listener_errors_total.*\"StockTake\",error=\"out-of-stock\".* [1-9].*"))
                            .anyMatch(line -> line.matches(
                                    "tasks_scheduled_execution_seconds_count.*exception=\"ErrException\".*")));
        }
    }

    @Test
    void aProviderThatHangsIsDownAndTheFacadeInvoices() {
        try (Shop shop = new Shop()) {
            assertThat(shop.post("/orders", Shop.cart("slow", "B-02", 1)).body())
                    .contains("payments-down");
            assertThat(shop.read("/orders/1/invoice", "$.code")).isEqualTo("nothing-to-invoice");

            shop.post("/orders", Shop.cart("4242", "B-02", 12));
            assertThat(shop.read("/orders/1/invoice", "$"))
                    .isEqualTo(Map.of("number", "INV-1", "net", 125.0, "tax", 25.0));
            assertThat(shop.get("/actuator/prometheus")
                            .body()
                            .lines()
                            .filter(line -> line.startsWith("risky_calls_total") && line.endsWith(" 1.0")))
                    .anyMatch(line -> line.contains("class=\"Payments\",error=\"payments-down\""))
                    .anyMatch(line -> line.contains("class=\"Billing\",error=\"none\""));
        }
    }
}
