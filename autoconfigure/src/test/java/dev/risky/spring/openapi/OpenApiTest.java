package dev.risky.spring.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Errors;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import dev.risky.spring.ShopError;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.models.Operation;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springdoc.core.customizers.GlobalOperationCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;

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
            assertThat(keys(api, add)).containsExactly("201", "400", "401", "404", "406", "409", "415", "500", "503");
            assertThat(api.at(add + ".201.content['*/*'].schema.$ref")).isEqualTo("#/components/schemas/Item");
            assertThat(api.at(add + ".409" + PROBLEM + ".schema.$ref"))
                    .isEqualTo("#/components/schemas/OutOfStockProblem");
            assertThat(api.at(add + ".409" + PROBLEM + ".examples['out-of-stock'].value.detail"))
                    .isEqualTo("Only 1 left of text");
            assertThat(keys(api, add + ".400" + PROBLEM + ".examples"))
                    .containsExactly("bad-number", "invalid", "unreadable-body");
            assertThat(api.at(add + ".400" + PROBLEM + ".schema.oneOf[1].$ref"))
                    .isEqualTo("#/components/schemas/InvalidProblem");
            assertThat(api.at("$.components.schemas.InvalidProblem.properties.code.enum"))
                    .isEqualTo(List.of("invalid"));
            assertThat(api.at("$.components.schemas.OutOfStockProblem.required").toString())
                    .contains("sku", "available");
            assertThat(api.at("$.components.schemas.OutOfStockProblem.description"))
                    .isEqualTo("Order <fewer>");
            assertThat(api.at("$.components.schemas.OutOfStockProblem.properties.available.type"))
                    .isEqualTo("integer");

            String later = "$.paths['/later'].get.responses";
            assertThat(api.at(later + ".200.content['*/*'].schema.items.$ref")).isEqualTo("#/components/schemas/Item");
            assertThat(keys(api, later))
                    .hasSize(Failure.Kind.values().length + 3)
                    .contains("200", "406", "default");

            String clear = "$.paths['/items'].delete.responses";
            assertThat(keys(api, clear)).containsExactly("204", "404", "500");
            assertThat(keys(api, clear + ".204")).containsExactly("description");

            String own = "$.paths['/own'].get.responses";
            assertThat(api.at(own + ".200.content['*/*'].schema.$ref")).isEqualTo("#/components/schemas/Item");
            assertThat(api.at(own + ".404.content.*.schema.$ref")).isEqualTo(List.of("#/components/schemas/Own"));
            assertThat(api.at(own + ".409.description")).isEqualTo("Also mine");
            assertThat(keys(api, own + ".409.content")).containsExactly("application/problem+json");
        }
    }

    @ApiResponse(responseCode = "410", description = "From the class")
    abstract static class Base<T> {
        @GetMapping("/inherited/{id:\\d+}")
        @ApiResponse(responseCode = "200", description = "From the method")
        public Result<T, ShopError.Missing> find(@PathVariable int id) {
            throw new UnsupportedOperationException();
        }
    }

    @RestController
    @ApiResponse(responseCode = "404", description = "Only for its own handlers", content = @Content)
    static class Inheriting extends Base<Item> {
        @GetMapping("/plain")
        @Errors(ShopError.Missing.class)
        Item plain() {
            throw new UnsupportedOperationException();
        }
    }

    @RestControllerAdvice
    static class Advice {
        @ExceptionHandler
        @ResponseStatus(HttpStatus.ACCEPTED)
        Result<Own, ShopError.OutOfStock> refuse(IllegalStateException thrown) {
            return Result.ok(new Own(""));
        }

        @Bean
        GlobalOperationCustomizer copying() {
            return (operation, handler) -> new Operation()
                    .summary("Copied")
                    .parameters(operation.getParameters())
                    .responses(operation.getResponses());
        }
    }

    @Test
    void springdocsOwnFeaturesKeepWorking() {
        try (App app = App.serve(
                Inheriting.class,
                Advice.class,
                "test.with=springdoc,security",
                "spring.security.user.name=u",
                "spring.security.user.password=p")) {
            Reply api = app.get("/v3/api-docs", "Authorization", "Basic dTpw");

            String inherited = "$.paths['/inherited/{id}'].get.responses";
            assertThat(keys(api, inherited))
                    .containsExactly("200", "202", "400", "401", "403", "404", "406", "409", "410", "500");
            assertThat(api.at(inherited + ".200.description")).isEqualTo("From the method");
            assertThat(api.at(inherited + ".200.content['*/*'].schema.$ref")).isEqualTo("#/components/schemas/Item");
            assertThat(api.at(inherited + ".202.content['*/*'].schema.$ref")).isEqualTo("#/components/schemas/Own");
            assertThat(api.at(inherited + ".410" + PROBLEM + ".schema.$ref"))
                    .isEqualTo("#/components/schemas/GoneProblem");
            assertThat(keys(api, "$.paths['/plain'].get.responses"))
                    .contains("404", "500")
                    .doesNotContain("default");
            assertThat(api.at(inherited + ".404" + PROBLEM + ".schema.$ref"))
                    .isEqualTo("#/components/schemas/NoSuchFileProblem");
            assertThat(api.text()).contains("Copied").doesNotContain("Result", "\"ok\"");
        }
    }

    @Test
    void aMemberThatMayBeLeftOutIsNotRequired() {
        try (App app = App.serve(
                Handlers.class, "test.with=springdoc", "spring.jackson.default-property-inclusion=non_null")) {
            assertThat(app.get("/v3/api-docs")
                            .at("$.components.schemas.OutOfStockProblem.required")
                            .toString())
                    .contains("available")
                    .doesNotContain("sku");
        }
    }

    private static List<String> keys(Reply reply, String path) {
        return ((Map<?, ?>) reply.at(path))
                .keySet().stream().map(String::valueOf).toList();
    }
}
