package dev.risky.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.JsonPath;
import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;
import org.springframework.context.event.EventListener;

class LivePageTest {

    private static final String METHODS = "#methods td:first-child";
    private static final String MARKUP = "<img src=x><b>bold</b>";

    /** An application that makes a code of a user's text, as none should. */
    static class Careless {
        @Risky
        @EventListener
        Result<Void, Failure> refuse(String code) {
            return Result.err(Failure.unavailable("No").withCode(code));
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
                browser.awaitText("#state", "Live");
                assertThat(browser.texts("#no-faults, #no-problems")).hasSize(2);
                browser.screenshot("live-empty");

                Stream.of("4242", "4242", "declined", "down")
                        .forEach(card -> shop.post("/orders", Shop.cart(card, "B-02", 1)));
                assertThatThrownBy(() -> shop.context.publishEvent(MARKUP)).isInstanceOf(ErrException.class);
                browser.awaitText("#faults h3", MARKUP);
                assertThat(browser.texts("#problems tbody tr").get(0)).isEqualTo("503 payments-down\t/orders\t1");
                assertThat(browser.texts("#methods tbody tr"))
                        .anyMatch(row -> row.startsWith("OrderService.place\t4\t2\t1\t1\t25.0%"));
                assertThat(browser.texts("#ok, #err, #fault")).containsExactly("50.0%", "25.0%", "25.0%");
                assertThat(browser.texts("canvas")).hasSize(2);

                worksByKeyboard(browser);
                assertThat((List<?>) browser.driver.executeScript(
                                "return performance.getEntriesByType('resource').map(r => r.name)"))
                        .isNotEmpty()
                        .allMatch(address -> address.toString().startsWith(origin + "/ops/actuator/risky"));
                assertThat(browser.driver.manage().logs().get("browser").getAll())
                        .allMatch(entry -> entry.getMessage().contains("/faults/no-such-id"));
            }
            browser.awaitText("#state", "Disconnected");
            browser.screenshot("live-disconnected");
        }
    }

    @Test
    void leadsFromAnIdToItsCauseWhenItIsOpenedAfterTheOutage() throws IOException {
        try (Browser browser = new Browser();
                Shop shop = new Shop()) {
            shop.post("/orders", Shop.cart("4242", "B-02", 1));
            String response = shop.post("/orders", Shop.cart("down", "B-02", 1)).body();
            Stream.of("down", "down").forEach(card -> shop.post("/orders", Shop.cart(card, "B-02", 1)));

            browser.driver.get("http://" + shop.address() + "/actuator/risky/live");
            browser.awaitText("#fault", "75.0%");
            browser.find("#error-id").sendKeys(response, Keys.ENTER);

            browser.awaitText("#found", "Payments.charge");
            assertThat(browser.texts("#found dd"))
                    .contains(
                            "org.springframework.web.client.HttpServerErrorException$BadGateway",
                            "/orders",
                            JsonPath.read(response, "$.errorId"));
            assertThat(browser.texts("#faults strong")).containsExactly("3×");

            browser.driver.executeCdpCommand(
                    "Emulation.setDeviceMetricsOverride",
                    Map.of("width", 360, "height", 1900, "deviceScaleFactor", 1, "mobile", true));
            await().untilAsserted(() -> assertThat(
                            browser.driver.executeScript(
                                    "return [...document.querySelectorAll('main *')].filter(e => e.getBoundingClientRect().right > 360).length"))
                    .isEqualTo(0L));
            assertThat(browser.texts("#methods td.fault")).contains("3");
            browser.screenshot("live-phone");
        }
    }

    @Test
    void showsOnlyTrueFiguresAcrossARestart() {
        try (Browser browser = new Browser()) {
            String port;
            try (Shop shop = new Shop()) {
                port = shop.context.getEnvironment().getProperty("local.server.port");
                shop.post("/orders", Shop.cart("down", "B-02", 1));
                browser.driver.get("http://" + shop.address() + "/actuator/risky/live");
                browser.awaitText("#fault", "100.0%");
            }
            browser.awaitText("#notice", "These figures are from");

            try (Shop shop = new Shop("--server.port=" + port)) {
                Stream.of("4242", "4242", "4242", "declined")
                        .forEach(card -> shop.post("/orders", Shop.cart(card, "B-02", 1)));

                browser.awaitText("#err", "25.0%");
                assertThat(browser.texts("#state, #ok, #fault, #no-faults"))
                        .containsExactly("Live", "75.0%", "0.0%", "No faults since start-up.");
                assertThat(browser.texts("#period").get(0)).matches("Requests in the \\d+ seconds up to .*");
            }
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

        browser.press(Keys.TAB, "no-such-id", Keys.ENTER);
        browser.awaitText("#found", "does not know that id");
        browser.press(Keys.TAB, Keys.TAB, Keys.TAB, Keys.ENTER);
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
