package dev.risky.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.net.http.HttpRequest;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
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

    @Test
    void aCartIsOrderedAndPaidForOnceHoweverOftenItArrives() {
        try (Shop shop = new Shop()) {
            String cart = Shop.cart("4242", "B-02", 1).replaceFirst("\\{", "{\"id\":\"" + new UUID(0, 1) + "\",");

            assertThat(atOnce(shop, cart, cart, cart, cart)).containsExactlyInAnyOrder(201, 409, 409, 409);
            assertThat(shop.post("/orders", cart).body()).contains("already-ordered");
            assertThat(shop.context.getBean(PaymentProvider.class).taken()).isEqualByComparingTo("12.50");
        }
    }

    @Test
    void slowPaymentsHoldUpNoOtherCustomerAndAreRefunded() {
        try (Shop shop = new Shop()) {
            String slow = Shop.cart("slow", "B-02", 1);

            assertThat(atOnce(shop, slow, slow, slow, Shop.cart("4242", "B-02", 1)))
                    .containsExactly(503, 503, 503, 201);
            assertThat(shop.context.getBean(PaymentProvider.class).taken()).isEqualByComparingTo("12.50");
        }
    }

    @Test
    void aRequestThatCannotBeAnsweredOrFilledOrdersNothing() {
        try (Shop shop = new Shop()) {
            HttpRequest.Builder asksForXml = shop.request("/orders")
                    .header("Content-Type", "application/json")
                    .header("Accept", "text/xml")
                    .POST(HttpRequest.BodyPublishers.ofString(Shop.cart("4242", "A-17", 1)));
            String twice = Shop.cart("4242", "A-17", 2).replaceFirst("\\[(.*)]", "[$1,$1]");

            assertThat(Shop.send(asksForXml).statusCode()).isEqualTo(406);
            assertThat(shop.post("/orders", twice).body()).contains("Only 2 left of A-17");
            assertThat(shop.read("/products/A-17", "$.stock")).isEqualTo(2);
        }
    }

    private static List<Integer> atOnce(Shop shop, String... carts) {
        List<CompletableFuture<Integer>> statuses = Stream.of(carts)
                .map(cart -> CompletableFuture.supplyAsync(
                        () -> shop.post("/orders", cart).statusCode(), task -> new Thread(task).start()))
                .toList();
        return statuses.stream().map(CompletableFuture::join).toList();
    }
}
