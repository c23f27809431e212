package dev.risky.demo;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.json.JSONException;
import org.junit.jupiter.api.Test;
import org.skyscreamer.jsonassert.JSONAssert;

/** Replays the README's curl lines against a fresh shop, and expects the answers that the README shows. */
class ReadmeTest {

    private static final Pattern EXCHANGE =
            Pattern.compile("(?m)^curl localhost:8080(\\S+)(?: .*-d '(.*)')?\\R# (\\d{3}) (.*)$");
    private static final Pattern SERIES = Pattern.compile("(?m)^# (risky_.*)$");

    @Test
    void theShopAnswersAsShown() throws IOException, JSONException {
        String readme = Files.readString(Path.of("../README.md"));
        List<Integer> statuses = new ArrayList<>();
        try (Shop shop = new Shop()) {
            for (MatchResult shown : EXCHANGE.matcher(readme).results().toList()) {
                HttpResponse<String> answer =
                        shown.group(2) == null ? shop.get(shown.group(1)) : shop.post(shown.group(1), shown.group(2));
                assertThat(answer.statusCode()).hasToString(shown.group(3));
                JSONAssert.assertEquals(
                        shown.group(4), answer.body().replaceFirst("(\"errorId\":\")[0-9a-f-]+", "$1…"), true);
                statuses.add(answer.statusCode());
            }
            assertThat(statuses).containsExactly(201, 404, 409, 503);

            List<String> series = SERIES.matcher(readme)
                    .results()
                    .map(shown -> shown.group(1))
                    .toList();
            assertThat(series).isNotEmpty();
            assertThat(shop.get("/actuator/prometheus").body().lines()).containsAll(series);
        }
    }
}
