package dev.risky.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

class ShopPageTest {

    @Test
    void showsViolationsBesideTheirFieldsAndOtherProblemsInABanner() throws IOException {
        try (Browser browser = new Browser();
                Shop shop = new Shop()) {
            browser.driver.get("http://" + shop.address());
            browser.awaitText("select", "(2 in stock)");

            submit(browser, Map.of("email", "nobody", "quantity", "0"));
            browser.awaitText("#email-error", "email address");
            assertThat(browser.texts("#quantity-error")).containsExactly("must be greater than or equal to 1");
            assertThat(browser.texts("#banner")).isEmpty();
            assertThat(browser.driver.switchTo().activeElement().getDomAttribute("name"))
                    .isEqualTo("quantity");
            browser.screenshot("shop-violations");

            submit(browser, Map.of("email", "a@example.com", "quantity", "1", "card", "down"));
            browser.awaitText("#banner", "will be refunded. Reference: ");
            assertThat(browser.texts("[aria-invalid]")).isEmpty();
            browser.screenshot("shop-problem");

            submit(browser, Map.of("card", "4242"));
            browser.awaitText("#banner", "Order 1 is placed");
            browser.awaitText("select", "(1 in stock)");

            submit(browser, Map.of());
            browser.awaitText("#banner", "This order is placed");
            assertThat(shop.read("/outbox", "$.receipts")).isEqualTo(1);

            browser.driver.executeScript(
                    "const real = fetch; fetch = (url, init) => url === 'products' ? (document.title = 'lost', Promise.reject()) : real(url, init)");
            submit(browser, Map.of("card", "4243"));
            await().until(() -> browser.driver.getTitle().equals("lost"));
            assertThat(browser.texts("#banner strong")).containsExactly("Order 2 is placed");

            browser.driver.executeScript("document.querySelector('option').value = '<img src=x><b>bold</b>'");
            submit(browser, Map.of());
            browser.awaitText("#banner", "We do not sell <img src=x><b>bold</b>");

            browser.find("#traffic").click();
            await().atMost(Duration.ofSeconds(30)).until(() -> (int) shop.read("/outbox", "$.receipts") > 2);
            assertThat(browser.find("#traffic").isEnabled()).isFalse();
        }
    }

    private static void submit(Browser browser, Map<String, String> values) {
        await().until(() -> browser.find("form button").isEnabled());
        values.forEach(
                (name, value) -> browser.find("[name=" + name + "]").sendKeys(Keys.chord(Keys.CONTROL, "a"), value));
        browser.find("[name=card]").sendKeys(Keys.ENTER);
    }
}
