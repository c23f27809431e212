package dev.risky.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

class LivePageTest {

    private static final String METHODS = "#methods td:first-child";
    private static final String MARKUP = "<img src=x><b>bold</b>";

    /** An application that makes a code of a user's text, as none should. */
    static class Careless {
        @Risky
        Result<Void, Failure> refuse(String code) {
            return Result.err(Failure.conflict("No").withCode(code));
        }
    }

    @Test
    void followsTheApplicationOnAPortAndPathOfItsOwn() throws IOException {
        try (Browser browser = new Browser()) {
            try (Shop shop = new Shop(
                    "--spring.main.sources=" + Careless.class.getName(),
                    "--management.server.port=0",
                    "--management.server.address=127.0.0.1",
                    "--management.server.base-path=/ops")) {
                String origin =
                        "http://127.0.0.1:" + shop.context.getEnvironment().getProperty("local.management.port");
                browser.driver.get(origin + "/ops/actuator/risky/live");
                browser.awaitText("#notice", "No calls yet");
                assertThat(browser.texts("#no-errors")).hasSize(1);
                browser.screenshot("live-empty");

                Stream.of("4242", "4242", "declined", "down")
                        .forEach(card -> shop.post("/orders", Shop.cart(card, "B-02", 1)));
                shop.context.getBean(Careless.class).refuse(MARKUP).unwrapErr();
                browser.awaitText("#errors td", MARKUP);
                assertThat(browser.texts("#errors tbody tr").get(0))
                        .contains("payments-down", "OrderService.place", "Ours");
                assertThat(browser.texts("#methods tbody tr"))
                        .anyMatch(row -> row.startsWith("OrderService.place\t4\t2\t1\t1\t25.0%"));
                assertThat(browser.texts("#ok, #err, #fault")).allMatch(share -> share.matches("[1-9][\\d.]*%"));
                assertThat(browser.texts("canvas")).hasSize(2);

                worksByKeyboard(browser);
                assertThat((List<?>) browser.driver.executeScript(
                                "return performance.getEntriesByType('resource').map(r => r.name)"))
                        .isNotEmpty()
                        .allMatch(address -> address.toString().startsWith(origin + "/ops/actuator/risky"));
                assertThat(browser.driver.manage().logs().get("browser").getAll())
                        .isEmpty();
            }
            browser.awaitText("#state", "Disconnected");
            browser.screenshot("live-disconnected");
        }
    }

    @Test
    void worksUnderAContextPath() {
        try (Browser browser = new Browser();
                Shop shop = new Shop("--server.servlet.context-path=/shop")) {
            browser.driver.get("http://" + shop.address() + "/shop/actuator/risky/live");
            browser.awaitText(METHODS, "OrderService.place");
        }
    }

    private static void worksByKeyboard(Browser browser) {
        String background = browser.find("body").getCssValue("background-color");
        browser.press(Keys.TAB, Keys.ENTER);
        assertThat(browser.find("body").getCssValue("background-color")).isNotEqualTo(background);

        browser.press(Keys.TAB, Keys.TAB, Keys.ENTER);
        List<String> ascending = browser.texts(METHODS);
        assertThat(ascending).hasSizeGreaterThan(2).isSortedAccordingTo(String.CASE_INSENSITIVE_ORDER);
        browser.press(Keys.SPACE);
        assertThat(browser.texts(METHODS)).first().isEqualTo(ascending.get(ascending.size() - 1));

        browser.find("#filter").sendKeys("PAYMENTS-down");
        assertThat(browser.texts(METHODS)).containsExactlyInAnyOrder("OrderService.place", "Payments.charge");
        browser.press("?");
        assertThat(browser.texts("#no-match")).hasSize(1);
    }
}
