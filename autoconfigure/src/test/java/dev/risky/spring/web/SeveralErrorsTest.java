package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.risky.Combine;
import dev.risky.Failure;
import dev.risky.Parse;
import dev.risky.Result;
import dev.risky.Results;
import dev.risky.Violation;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Logged;
import dev.risky.spring.Reply;
import dev.risky.spring.ShopError;
import dev.risky.spring.ShopError.OutOfStock;
import java.io.IOException;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RestController;

class SeveralErrorsTest {

    private static volatile List<Object> next;
    private static App app;

    @RegisterExtension
    final Logged faults = new Logged("dev.risky.faults", Level.ERROR);

    record StayForm(
            String from,
            String nights,
            @JsonProperty("people") String guests) {}

    record Stay(LocalDate from, int nights, int guests) {}

    @RestController
    static class Handlers {
        @Risky
        @GetMapping("/any")
        Result<String, List<Object>> any() {
            return Result.err(next);
        }

        @GetMapping("/early")
        Result<String, List<Object>> early() {
            return Result.ok(Result.<String, List<Object>>err(next).orReturn());
        }

        @PostMapping("/stays")
        Result<Stay, Failure> book(@RequestBody StayForm form) {
            return Combine.gather(
                            Parse.toDate(form.from()).mapErr(failure -> failure.at("from")),
                            Parse.toInt(form.nights()).mapErr(failure -> failure.at("nights")),
                            Parse.toInt(form.guests()).mapErr(failure -> failure.at("guests")),
                            Stay::new)
                    .mapErr(Failure::join);
        }

        @GetMapping("/shop")
        Result<List<String>, List<ShopError>> shop() {
            return Results.gather(List.of(Result.err(new OutOfStock("A", 1)), Result.err(new ShopError.NoSuchFile())));
        }
    }

    @BeforeAll
    static void start() {
        app = App.serve(Handlers.class, App.Metered.class, "risky.web.max-violations=3", "test.with=springdoc");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static Reply answerTo(Object... errors) {
        next = List.of(errors);
        return app.get("/any");
    }

    private static Failure invalid(String path) {
        return Failure.invalid(List.of(new Violation(path, "Min", "is too small")));
    }

    @Test
    void errorsWithOneCodeJoinTheirViolations() {
        Reply reply = answerTo(invalid("b"), invalid("a")).isProblem(400, "invalid");
        assertThat(reply.errors()).containsExactly("#/a Min", "#/b Min");
        assertThat(reply.text()).doesNotContain("\"problems\"");
        assertThat(app.count("risky.calls", "error", "invalid", "fault", "false"))
                .isPositive();
    }

    @Test
    void anErrorWithTheSameCodeIsListedIfItAddsInformation() {
        assertThat(answerTo(Failure.invalid("a"), Failure.invalid("b"))
                        .isProblem(400, "invalid")
                        .at("$..detail"))
                .isEqualTo(List.of("a", "b"));
        assertThat(answerTo(new OutOfStock("A", 1), new OutOfStock("B", 0)).at("$..sku"))
                .isEqualTo(List.of("A", "B"));
    }

    @Test
    void theHighestStatusDecides() {
        answerTo(invalid("a"), List.of(new OutOfStock("A", 1)), Failure.notFound("No"))
                .hasJson("""
                        {'type': '/problems/out-of-stock', 'title': 'Out of stock', 'status': 409, 'detail': 'Only 1 left of A',
                         'instance': '/any', 'code': 'out-of-stock', 'sku': 'A', 'available': 1, 'problems': [
                          {'type': '/problems/not-found', 'title': 'Not found', 'status': 404, 'detail': 'No', 'code': 'not-found'},
                          {'type': '/problems/invalid', 'title': 'Invalid', 'status': 400, 'detail': 'The request is not valid',
                           'code': 'invalid', 'errors': [{'pointer': '#/a', 'code': 'Min', 'detail': 'is too small'}]}]}""");
        assertThat(faults.messages()).isEmpty();
    }

    @Test
    void eachFaultIsOpaqueAndLoggedUnderItsOwnId() {
        Reply reply = answerTo(
                        invalid("a"),
                        Failure.unexpected(new IOException("secret 1")),
                        Failure.unexpected(new IOException("secret 2")),
                        "secret 3")
                .isProblem(500, "unexpected");
        assertThat(faults.entries())
                .extracting(entry -> entry.getThrowableProxy() == null
                        ? "none"
                        : entry.getThrowableProxy().getMessage())
                .containsExactly("secret 1", "secret 2", "none");
        assertThat(faults.messages())
                .zipSatisfy(
                        (List<?>) reply.at("$..errorId"),
                        (line, id) -> assertThat(line).contains(id.toString()));
    }

    @Test
    void theListIsCutAndEveryFaultIsStillLogged() {
        Reply reply = answerTo(
                        Stream.generate(() -> Failure.timeout("Late")).limit(9).toArray())
                .isProblem(504, "timeout");
        assertThat(List.of(
                        reply.at("$.problems.length()"),
                        reply.at("$.problemsOmitted"),
                        faults.messages().size()))
                .containsExactly(3, 5, 9);
    }

    @Test
    void aFormGetsOneProblemWithAPointerForEachField() {
        assertThat(app.post("/stays", "{\"from\": \"x\", \"nights\": \"y\"}")
                        .isProblem(400, "invalid")
                        .errors())
                .containsExactly("#/from invalid", "#/people invalid", "#/nights invalid");
    }

    @Test
    void anEarlyReturnAnswersAsTheReturnedList() {
        Reply returned = answerTo(invalid("a"), new OutOfStock("A", 1));

        assertThat(app.get("/early").text()).isEqualTo(returned.text().replace("/any", "/early"));
    }

    @Test
    void noErrorAtAllIsAFault() {
        answerTo().isProblem(500, "unexpected");
    }

    @Test
    void theDocumentHasEachVariantAndTheList() {
        Reply document = app.get("/v3/api-docs");
        assertThat(document.at("$.paths./shop.get.responses.409..$ref"))
                .isEqualTo(List.of("#/components/schemas/OutOfStockProblems"));
        assertThat(document.text()).doesNotContain("allOf");
        assertThat(document.at("$.components.schemas.OutOfStockProblems.properties.problems.type"))
                .isEqualTo("array");
        assertThat(app.get("/shop").isProblem(409, "out-of-stock").at("$.problems[0].code"))
                .isEqualTo("no-such-file");
    }
}
