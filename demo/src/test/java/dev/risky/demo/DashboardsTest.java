package dev.risky.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.jayway.jsonpath.DocumentContext;
import com.jayway.jsonpath.JsonPath;
import dev.risky.Result;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.test.util.TestSocketUtils;
import org.springframework.web.client.RestClientException;

class DashboardsTest {

    private static final Path FOLDER = Path.of("../dashboards").toAbsolutePath();

    private static DocumentContext dashboard() throws IOException {
        return JsonPath.parse(FOLDER.resolve("grafana.json").toFile());
    }

    @Test
    void theDashboardIsWellFormed() throws IOException {
        DocumentContext dashboard = dashboard();
        assertThat(dashboard.<List<String>>read("$.templating.list[*].name"))
                .containsExactly("datasource", "application", "instance");
        assertThat(dashboard.<List<String>>read("$.panels[?(@.type == 'row')].title"))
                .containsExactly("Overview", "By method", "By error", "By route", "Taps", "Listeners and jobs");
        assertThat(dashboard.<List<Integer>>read("$.panels[*].id")).doesNotHaveDuplicates();
        assertThat(dashboard.<List<String>>read("$..datasource.uid")).containsOnly("${datasource}");
        assertThat(dashboard.<List<List<?>>>read("$.panels[?(@.type != 'row')].targets"))
                .noneMatch(List::isEmpty);
        assertThat(dashboard.<List<String>>read("$..expr"))
                .allMatch(query -> query.contains("$application") && query.contains("$instance"));

        List<Integer> cells = new ArrayList<>();
        for (Map<String, Integer> box : dashboard.<List<Map<String, Integer>>>read("$.panels[*].gridPos")) {
            assertThat(box.get("x") + box.get("w")).isLessThanOrEqualTo(24);
            IntStream.range(0, box.get("w") * box.get("h"))
                    .forEach(i -> cells.add((box.get("y") + i / box.get("w")) * 24 + box.get("x") + i % box.get("w")));
        }
        assertThat(cells).doesNotHaveDuplicates();
    }

    @Test
    void eachAlertFiresAndStaysQuiet() throws Exception {
        Process promtool = new ProcessBuilder(
                        Programs.find("promtool").toString(),
                        "test",
                        "rules",
                        FOLDER.resolve("alerts-test.yml").toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(promtool.getInputStream().readAllBytes(), UTF_8);
        assertThat(promtool.waitFor()).as(output).isZero();
    }

    @Test
    void prometheusAnswersEveryPanelForTwoInstances(@TempDir Path folder) throws Exception {
        Path program = Programs.find("prometheus");
        try (Shop first = new Shop("--spring.main.sources=" + FailingJob.class.getName());
                Shop second = new Shop()) {
            Path config = Files.writeString(folder.resolve("prometheus.yml"), """
                    global: {scrape_interval: 1s}
                    rule_files: ['%s']
                    scrape_configs:
                      - {job_name: shop, metrics_path: /actuator/prometheus, static_configs: [{targets: ['%s', '%s']}]}
                    """.formatted(
                            FOLDER.resolve("alerts.yml"), first.address(), second.address()));
            String address = "127.0.0.1:" + TestSocketUtils.findAvailableTcpPort();
            Process prometheus = new ProcessBuilder(
                            program.toString(),
                            "--config.file=" + config,
                            "--storage.tsdb.path=" + folder.resolve("data"),
                            "--web.listen-address=" + address)
                    .redirectErrorStream(true)
                    .redirectOutput(Path.of("target/prometheus.log").toFile())
                    .start();
            try {
                awaitValue(
                        address,
                        "count(risky_calls_total{error='payments-down', class='OrderService', method='place'} == 0)",
                        2);
                for (int round = 1; round <= 2; round++) {
                    for (Shop shop : List.of(first, second)) {
                        Stream.of("4242", "4242", "declined", "down")
                                .forEach(card -> shop.post("/orders", Shop.cart(card, "B-02", 1)));
                    }
                    awaitValue(address, "sum(risky_calls_total{class='OrderService', method='place'})", 8 * round);
                    awaitValue(address, "sum(risky_calls_total{class='OrderService', fault='true'})", 2 * round);
                    awaitValue(address, "sum(risky_problems_total{uri='/orders'})", 4 * round);
                }
                for (String panel : dashboard().<List<String>>read("$..expr")) {
                    String query = panel.replace("$application", "shop")
                            .replace("$instance", ".*")
                            .replaceAll("\\$__\\w+", "5m");
                    assertThat(values(address, query)).as(query).isNotEmpty().doesNotContain("NaN");
                }
            } finally {
                prometheus.destroyForcibly().waitFor();
            }
        }
    }

    /** Gives the listeners' panels a fault, which the shop's own job never has. */
    static class FailingJob {
        @Scheduled(fixedDelay = 1000)
        Result<Void, PaymentError> run() {
            return Result.err(new PaymentError.PaymentsDown(new RestClientException("down")));
        }
    }

    private static void awaitValue(String address, String query, int expected) {
        await().atMost(Duration.ofSeconds(60))
                .ignoreExceptions()
                .untilAsserted(
                        () -> assertThat(values(address, query)).as(query).containsExactly(String.valueOf(expected)));
    }

    private static List<String> values(String address, String query) {
        URI uri = URI.create("http://" + address + "/api/v1/query?query=" + URLEncoder.encode(query, UTF_8));
        return JsonPath.read(Shop.send(HttpRequest.newBuilder(uri)).body(), "$.data.result[*].value[1]");
    }
}
