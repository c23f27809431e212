package dev.risky.spring.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import dev.risky.spring.ShopError;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

class OpenApiTest {

    private static final String PROBLEM = ".content['application/problem+json']";

    record Item(String name) {}

    record Own(String why) {}

    @RestController
    static class Handlers {
        @PostMapping("/items")
        @ResponseStatus(HttpStatus.CREATED)
        Result<Item, ShopError> add(@RequestBody Item item) {
            return Result.ok(item);
        }

        @GetMapping("/later")
        CompletableFuture<Result<ResponseEntity<List<Item>>, Failure>> later() {
            return new CompletableFuture<>();
        }

        @DeleteMapping("/items")
        Result<Void, ShopError.Missing> clear() {
            return Result.ok();
        }

        @GetMapping("/own")
        @ApiResponse(
                responseCode = "404",
                description = "Mine",
                content = @Content(schema = @Schema(implementation = Own.class)))
        @ApiResponse(responseCode = "409", description = "Also mine")
        ResponseEntity<Result<Item, ShopError>> own() {
            return ResponseEntity.ok(Result.ok(new Item("")));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"openapi_3_0", "openapi_3_1"})
    void anOperationShowsItsValueAndItsProblems(String version) {
        try (App app = App.serve(Handlers.class, "test.with=springdoc", "springdoc.api-docs.version=" + version)) {
            Reply api = app.get("/v3/api-docs");
            assertThat(api.text()).doesNotContain("Result", "\"ok\"", "IOException", "\"cause\"");

            String add = "$.paths['/items'].post.responses";
            assertThat(keys(api, add)).containsExactly("201", "400", "401", "404", "409", "503", "default");
            assertThat(api.at(add + ".201.content['*/*'].schema.$ref")).isEqualTo("#/components/schemas/Item");
            assertThat(api.at(add + ".409" + PROBLEM + ".schema.$ref"))
                    .isEqualTo("#/components/schemas/OutOfStockProblem");
            assertThat(api.at(add + ".409" + PROBLEM + ".examples['out-of-stock'].value.detail"))
                    .isEqualTo("Only 1 left of text");
            assertThat(keys(api, add + ".400" + PROBLEM + ".examples")).containsExactly("bad-number", "invalid");
            assertThat(api.at("$.components.schemas.OutOfStockProblem.properties.available.type"))
                    .isEqualTo("integer");

            String later = "$.paths['/later'].get.responses";
            assertThat(api.at(later + ".200.content['*/*'].schema.items.$ref")).isEqualTo("#/components/schemas/Item");
            assertThat(keys(api, later)).hasSize(Failure.Kind.values().length + 2);

            String clear = "$.paths['/items'].delete.responses";
            assertThat(keys(api, clear)).containsExactly("204", "404", "default");
            assertThat(keys(api, clear + ".204")).containsExactly("description");

            String own = "$.paths['/own'].get.responses";
            assertThat(api.at(own + ".200.content['*/*'].schema.$ref")).isEqualTo("#/components/schemas/Item");
            assertThat(api.at(own + ".404.content.*.schema.$ref")).isEqualTo(List.of("#/components/schemas/Own"));
            assertThat(api.at(own + ".409.description")).isEqualTo("Also mine");
            assertThat(keys(api, own + ".409.content")).containsExactly("application/problem+json");
        }
    }

    private static List<String> keys(Reply reply, String path) {
        return ((Map<?, ?>) reply.at(path))
                .keySet().stream().map(String::valueOf).toList();
    }
}
