package dev.risky.spring.openapi;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The document of handlers with Results, beside that of their plain twins and that of an application without Risky. */
class TwinDocumentTest {

    private static final String PROBLEM = ".content['application/problem+json']";

    interface Public {}

    interface Staff {}

    record User(
            @JsonView(Public.class) String name,
            @JsonView(Staff.class) String salary) {}

    record Place(String city) {}

    sealed interface Means {
        record Card(String brand) implements Means {}
    }

    @dev.risky.annotation.Problem(status = 404)
    record NoSuchId(long id, @JsonView(Staff.class) String table) {}

    @dev.risky.annotation.Problem(status = 404)
    record NoSuchName(
            @Schema(description = "The article", example = "A-17")
            String name,

            @Schema(hidden = true) String internal,
            @JsonUnwrapped Place place,
            Means means,
            dev.risky.Failure reason,
            IOException cause) {}

    record Problem(String question) {}

    record NoSuchIdProblem(String mine) {}

    @RestController
    static class Results {

        @GetMapping(path = "/viewed", produces = "application/json")
        @JsonView(Public.class)
        Result<List<User>, NoSuchId> viewed() {
            throw new UnsupportedOperationException();
        }

        @GetMapping(path = "/viewedTwin", produces = "application/json")
        @JsonView(Public.class)
        List<User> viewedTwin() {
            throw new UnsupportedOperationException();
        }

        @GetMapping(path = "/created")
        @ResponseStatus(HttpStatus.CREATED)
        @ApiResponse(responseCode = "403", description = "Not yours")
        ResponseEntity<Result<Map<String, User>, NoSuchId>> created() {
            throw new UnsupportedOperationException();
        }

        @GetMapping(path = "/createdTwin")
        @ResponseStatus(HttpStatus.CREATED)
        @ApiResponse(responseCode = "403", description = "Not yours")
        ResponseEntity<Map<String, User>> createdTwin() {
            throw new UnsupportedOperationException();
        }

        @GetMapping(
                path = "/described",
                produces = {"application/json", "text/csv"})
        @ApiResponse(responseCode = "200", description = "Somebody")
        CompletableFuture<Result<User[], NoSuchId>> described() {
            throw new UnsupportedOperationException();
        }

        @GetMapping(
                path = "/describedTwin",
                produces = {"application/json", "text/csv"})
        @ApiResponse(responseCode = "200", description = "Somebody")
        CompletableFuture<User[]> describedTwin() {
            throw new UnsupportedOperationException();
        }

        @GetMapping(path = "/fallback")
        @ApiResponse(description = "Somebody")
        Result<User, NoSuchId> fallback() {
            throw new UnsupportedOperationException();
        }

        @GetMapping(path = "/fallbackTwin")
        @ApiResponse(description = "Somebody")
        User fallbackTwin() {
            throw new UnsupportedOperationException();
        }

        @GetMapping(path = "/errorsOnly", produces = "application/json")
        @JsonView(Public.class)
        @ApiResponse(responseCode = "404", description = "Nobody")
        Result<List<User>, NoSuchId> errorsOnly() {
            return Result.ok(List.of());
        }

        @GetMapping(path = "/shared", params = "id")
        Result<User, NoSuchId> byId() {
            return Result.err(new NoSuchId(1, ""));
        }

        @GetMapping(path = "/shared", params = "name")
        Result<User, NoSuchName> byName() {
            throw new UnsupportedOperationException();
        }
    }

    @RestController
    static class Bystanders {
        @GetMapping("/a")
        @ApiResponse(description = "The puzzle")
        Problem puzzle(@RequestParam String level) {
            return new Problem(level);
        }

        @GetMapping(path = "/z", params = "a")
        @ApiResponse(responseCode = "400", description = "Mine")
        NoSuchIdProblem mine(@RequestParam String a) {
            return new NoSuchIdProblem(a);
        }

        @GetMapping(path = "/z", params = "b")
        @ResponseStatus(HttpStatus.ACCEPTED)
        Place other() {
            return new Place("");
        }

        @ExceptionHandler
        @ResponseStatus(HttpStatus.CONFLICT)
        Place refuse(IllegalStateException thrown) {
            return new Place("");
        }
    }

    private static Reply api;

    @BeforeAll
    static void describe() {
        try (App app = App.serve(Results.class, Bystanders.class, "test.with=springdoc")) {
            api = app.get("/v3/api-docs");
        }
    }

    private static Map<Object, Object> at(Reply document, String path) {
        return new HashMap<>((Map<?, ?>) document.at(path));
    }

    private static String responses(String route) {
        return "$.paths['/" + route + "'].get.responses";
    }

    @ParameterizedTest
    @CsvSource({"viewed, 200", "created, 201", "described, 200", "fallback, default"})
    void aSuccessIsDocumentedAsItsTwins(String route, String status) {
        assertThat(at(api, responses(route) + "." + status))
                .containsKey("content")
                .isEqualTo(at(api, responses(route + "Twin") + "." + status));
    }

    @Test
    void anErrorThatIsDocumentedByHandGetsAProblemAndTheSuccessStays() {
        assertThat(at(api, responses("created") + ".403.content")).containsOnlyKeys("application/problem+json");
        assertThat(at(api, responses("errorsOnly") + ".404.content")).containsOnlyKeys("application/problem+json");
        assertThat(at(api, responses("errorsOnly") + ".200")).isEqualTo(at(api, responses("viewedTwin") + ".200"));
    }

    @Test
    void aHandlerWithoutAResultKeepsItsResponsesAndItsSchemas() {
        try (App without = App.serve(Bystanders.class, "test.with=springdoc", App.WITHOUT_RISKY)) {
            Reply plain = without.get("/v3/api-docs");
            for (String path : List.of(responses("a"), responses("z"), "$.components.schemas")) {
                assertThat(at(api, path)).containsAllEntriesOf(at(plain, path));
            }
        }
    }

    private static List<Map<Object, Object>> problems(String route) {
        return ((List<?>) api.at(responses(route) + ".404" + PROBLEM + ".schema..$ref"))
                .stream()
                        .map(reference ->
                                at(api, reference.toString().replace("#", "$").replace('/', '.') + ".properties"))
                        .toList();
    }

    @Test
    void handlersThatShareAPathShowAllTheirVariantsAndAViewHidesAMember() {
        assertThat(problems("shared")).hasSize(2).anyMatch(members -> members.containsKey("table"));
        assertThat(problems("viewed"))
                .singleElement()
                .satisfies(members -> assertThat(members).containsKey("id").doesNotContainKey("table"));
    }

    @Test
    void membersAreDescribedAsARecordsAre() {
        String members = "$.components.schemas.NoSuchNameProblem.properties";

        assertThat(at(api, members))
                .containsOnlyKeys(
                        "type", "title", "status", "detail", "instance", "code", "name", "city", "means", "reason");
        assertThat(api.at(members + ".name.description")).isEqualTo("The article");
        assertThat(api.at(responses("shared") + ".404" + PROBLEM + ".examples['no-such-name'].value.name"))
                .isEqualTo("A-17");
        assertThat(at(api, members + ".means.anyOf[0].properties")).containsOnlyKeys("code", "brand");
        assertThat(api.at(members + ".reason.$ref")).isEqualTo("#/components/schemas/Failure");
        assertThat(at(api, "$.components.schemas.Failure.properties")).containsKeys("code", "status", "message");
        assertThat(api.text()).doesNotContain("stackTrace");
    }
}
