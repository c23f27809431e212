package dev.risky.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Holds real answers against the schemas that the shop publishes. */
class ApiDescriptionTest {

    private static Shop shop;
    private static JsonNode api;

    @BeforeAll
    static void start() {
        shop = new Shop();
        api = JsonMapper.shared().readTree(shop.get("/v3/api-docs").body());
    }

    @AfterAll
    static void stop() {
        shop.close();
    }

    @Test
    void everyAnswerFitsTheSchemaForItsStatus() {
        assertThat(Stream.of(
                                Shop.cart("4242", "B-02", 1),
                                Shop.cart("4242", "A-17", 3),
                                Shop.cart("4242", "Z-00", 1),
                                Shop.cart("declined", "B-02", 1),
                                Shop.cart("down", "B-02", 1),
                                Shop.cart("", "B-02", 0),
                                "{")
                        .map(cart -> fitting("/orders", "post", shop.post("/orders", cart))))
                .containsExactly(201, 409, 422, 402, 503, 400, 400);
        assertThat(fitting("/orders/{id}", "get", shop.get("/orders/99"))).isEqualTo(404);
        assertThat(fitting("/orders/{id}", "get", shop.get("/orders/x"))).isEqualTo(400);
        assertThat(fitting("/products/{sku}", "get", shop.get("/products/x"))).isEqualTo(404);
    }

    @Test
    void placingAnOrderNamesEveryErrorThatItCanGiveAndNoOther() {
        assertThat(api.at("/paths/~1orders/post/responses").findValues("examples").stream()
                        .flatMap(examples -> examples.propertyNames().stream()))
                .containsExactlyInAnyOrder(
                        "invalid",
                        "unreadable-body",
                        "card-declined",
                        "not-acceptable",
                        "out-of-stock",
                        "already-ordered",
                        "unsupported-media-type",
                        "unknown-product",
                        "unexpected",
                        "payments-down");
    }

    @Test
    void everyExampleFitsItsSchemaAndNoOtherProblemDoes() {
        List<JsonNode> contents = api.findValues("application/problem+json");
        assertThat(contents).isNotEmpty();
        contents.forEach(content -> content.path("examples")
                .forEach(example ->
                        assertThat(faults(content, example.get("value"))).isEmpty()));

        JsonNode conflict = api.at("/paths/~1orders/post/responses/409/content/application~1problem+json");
        assertThat(faults(
                        conflict,
                        JsonMapper.shared().readTree(shop.get("/orders/99").body())))
                .isNotEmpty();
    }

    @Test
    void aBodyPastTheLimitsIsRefusedByName() {
        String cart = Shop.cart("4242", "B-02", 1).substring(1);
        for (String extra : List.of("\"" + "x".repeat(100_000) + "\"", "[".repeat(11) + "]".repeat(11))) {
            assertThat(shop.post("/orders", "{\"extra\":" + extra + "," + cart).body())
                    .contains("\"status\":400", "too large or too deeply nested");
        }
        assertThat(shop.post("/orders", Shop.cart("4242", "B-02", 7).replace("7", "1.5"))
                        .body())
                .contains("#/items/0/quantity", "whole number");
    }

    private static int fitting(String route, String method, HttpResponse<String> answer) {
        JsonNode content = api.get("paths")
                .get(route)
                .get(method)
                .get("responses")
                .get(String.valueOf(answer.statusCode()))
                .get("content")
                .get(answer.headers().firstValue("Content-Type").orElseThrow());
        assertThat(faults(content, JsonMapper.shared().readTree(answer.body())))
                .as(answer.body())
                .isEmpty();
        return answer.statusCode();
    }

    private static List<?> faults(JsonNode content, JsonNode body) {
        ObjectNode schema = content.get("schema").asObject().deepCopy();
        schema.set("components", api.get("components"));
        return SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                .getSchema(schema)
                .validate(body);
    }
}
