package dev.risky.spring;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import dev.risky.Result;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.skyscreamer.jsonassert.JSONAssert;

/** What a server answered. */
public record Reply(HttpResponse<byte[]> raw) {

    public int status() {
        return raw.statusCode();
    }

    public String header(String name) {
        return String.join(", ", raw.headers().allValues(name));
    }

    public String text() {
        return new String(raw.body(), StandardCharsets.UTF_8);
    }

    /** The status, the headers but the date, and every byte. */
    public String whole() {
        Map<String, List<String>> headers = new TreeMap<>(raw.headers().map());
        headers.remove("date");
        return status() + " " + headers + " " + new String(raw.body(), StandardCharsets.ISO_8859_1);
    }

    public Object at(String jsonPath) {
        return JsonPath.read(text(), jsonPath);
    }

    /** Also checks what every problem must have, and that nothing which tests call "secret" is in it. */
    public Reply isProblem(int status, String code) {
        assertThat(status() + " " + header("Content-Type")).as(text()).isEqualTo(status + " application/problem+json");
        Map<String, Object> members = JsonPath.read(text(), "$");
        assertThat(members)
                .containsEntry("status", status)
                .containsEntry("code", code)
                .containsKeys("type", "title", "instance");
        assertThat(members.containsKey("errorId")).as("has an errorId").isEqualTo(status >= 500);
        assertThat(text()).doesNotContain("secret", "Exception");
        return this;
    }

    /** Exactly this JSON, in which single quotes may stand for double ones. */
    public Reply hasJson(String expected) {
        Result.attempt(() -> {
                    JSONAssert.assertEquals(text(), expected, text(), true);
                    return true;
                })
                .unwrap();
        return this;
    }

    /** Each entry of {@code errors}, as its place and its code. */
    public List<String> errors() {
        List<Map<String, String>> errors = JsonPath.read(text(), "$.errors");
        return errors.stream()
                .map(error -> error.getOrDefault("pointer", "?" + error.get("parameter")) + " " + error.get("code"))
                .toList();
    }
}
