package dev.risky.spring.actuate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import dev.risky.spring.ShopError;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

class EndpointTest {

    private static final String EXPOSED = "management.endpoints.web.exposure.include=risky";
    private static final List<String> PATHS = List.of(
            "/actuator/risky",
            "/actuator/risky/faults",
            "/actuator/risky/history",
            "/actuator/risky/live",
            "/actuator/risky/live.js",
            "/actuator/risky/uplot.js");

    static class Disk {
        @Risky
        Result<String, ShopError> read(String name) throws IOException {
            throw new IOException(name);
        }
    }

    @Test
    void reportsCountsAndTheCatalogueButNoArgumentOrException() throws IOException {
        try (App app = App.serve(
                Disk.class, "test.with=actuator", EXPOSED, "spring.jackson.property-naming-strategy=SNAKE_CASE")) {
            app.bean(Disk.class).read("secret").unwrapErr();
            Reply report = app.get("/actuator/risky");
            assertThat(report.at("$.methods[0].className")).isEqualTo("Disk");
            assertThat(report.at("$.methods[0].err")).isEqualTo(1);
            assertThat(report.at("$.methods[0].errors[?(@.count > 0)]"))
                    .isEqualTo(List.of(Map.of("code", "disk-down", "fault", true, "count", 1)));
            assertThat(report.at("$.catalogue[?(@.code == 'out-of-stock')].members[*]"))
                    .isEqualTo(List.of("sku", "available"));
            assertThat(report.text()).doesNotContain("secret", "IOException");
        }
    }

    @RestController
    record Files(Disk disk) {
        @GetMapping("/files/{name}")
        Result<String, ShopError> read(@PathVariable String name) throws IOException {
            return disk.read(name);
        }

        @GetMapping("/numbers/{number}")
        int divide(@PathVariable int number) {
            return 1 / number;
        }
    }

    @Test
    void leadsFromAnIdToItsCauseAndCountsEachRequestOnce() {
        try (App app = App.serve(
                Disk.class,
                Files.class,
                "test.with=actuator",
                EXPOSED,
                "spring.jackson.property-naming-strategy=SNAKE_CASE")) {
            Object converted = app.get("/files/secret").at("errorId");
            Object uncaught = app.get("/numbers/0").at("errorId");
            List.of("/numbers/1", "/numbers/x", "/actuator/risky", "/actuator/risky/live")
                    .forEach(app::get);

            assertThat((Map<?, ?>)
                            app.get("/actuator/risky/faults/" + converted).at("$"))
                    .asString()
                    .contains(
                            "origin=Disk.read",
                            "code=disk-down",
                            "exceptionClass=java.io.IOException",
                            "route=/files/{name}",
                            "time=20")
                    .doesNotContain("secret");
            assertThat(app.get("/actuator/risky/faults/" + uncaught).text())
                    .contains("\"Files.divide\"", "java.lang.ArithmeticException")
                    .doesNotContain("zero");
            assertThat(app.get("/actuator/risky/faults/unknown").status()).isEqualTo(404);
            assertThat(app.get("/actuator/risky/faults").at("$.groups[*].latestIds[0]"))
                    .isEqualTo(List.of(uncaught, converted));
            assertThat(app.get("/actuator/risky").at("$.problems[?(@.route == '/files/{name}')].count"))
                    .isEqualTo(List.of(1));
            await().untilAsserted(() -> assertThat(Stream.of("ok", "err", "fault")
                            .map(end -> app.get("/actuator/risky/history").at("$.sum($.steps[*]." + end + ")")))
                    .containsExactly(1.0, 1.0, 2.0));
        }
    }

    @Test
    void servesTheLivePagesFilesAndNoOtherResource() {
        try (App app = App.serve("test.with=actuator", EXPOSED)) {
            assertThat(statuses(app)).containsOnly(200);
            assertThat(app.get("/actuator/risky/live.js").header("Content-Type"))
                    .startsWith("text/javascript");
            assertThat(app.get("/actuator/risky/LivePage.class").status()).isEqualTo(404);
        }
    }

    @Test
    void isHiddenUntilItIsExposedAndWhenItIsSwitchedOff() {
        for (List<String> set : List.of(
                List.<String>of(),
                List.of(EXPOSED, "management.endpoint.risky.access=none"),
                List.of(EXPOSED, "risky.actuate.enabled=false"))) {
            try (App app = App.serve(
                    Stream.concat(Stream.of("test.with=actuator"), set.stream()).toArray())) {
                assertThat(statuses(app)).containsOnly(404);
                assertThat(app.context.getBeansOfType(FaultStore.class)).isEmpty();
                assertThat(app.context.getBeansOfType(RequestHistory.class)).isEmpty();
            }
        }
    }

    @Test
    void springSecurityGuardsTheEndpointAndItsPage() {
        try (App app = App.serve(
                "test.with=actuator,security",
                EXPOSED,
                "spring.security.user.name=u",
                "spring.security.user.password=p")) {
            assertThat(statuses(app, "X-Requested-With", "XMLHttpRequest")).containsOnly(401);
            assertThat(statuses(app, "Authorization", "Basic dTpw")).containsOnly(200);
        }
    }

    private static List<Integer> statuses(App app, String... headers) {
        return PATHS.stream().map(path -> app.get(path, headers).status()).toList();
    }
}
