package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonValue;
import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** What the generated matrix does not draw. */
class MembersTest {

    interface Public {}

    interface Staff {}

    record Money(BigDecimal amount, String currency) {
        @Override
        public String toString() {
            return amount + " " + currency;
        }
    }

    record Account(String name, @JsonIgnore String password) {}

    sealed interface Means {}

    record Sku(@JsonValue String text) implements Means {}

    @Problem(status = 402, detail = "{price} for {skus} by {day}, says {clerk} of {account}")
    record Unpaid(
            Money price,
            List<String> skus,
            LocalDate day,
            String clerk,
            Optional<Account> account,
            Means means,
            @JsonView(Staff.class) int margin) {}

    @Problem(status = 402, detail = "Card {card} of {owner}")
    record Declined(String card, String owner, boolean retryable) {
        public String getCard() {
            return "***";
        }

        public boolean isRetryable() {
            return retryable;
        }
    }

    @Problem(status = 402, detail = "Card {card}")
    record Blocked(String card) {
        @JsonValue
        Map<String, String> masked() {
            return Map.of("card", "***");
        }
    }

    @Test
    void whatAGetterOrTheWholeRecordMasksIsMaskedInTheDetailToo() {
        try (App app = App.serve(Till.class)) {
            Reply declined = app.get("/declined").isProblem(402, "declined");

            assertThat(Stream.of("detail", "card", "retryable").map(declined::at))
                    .containsExactly("Card *** of Ann", "***", true);
            assertThat(app.get("/blocked").isProblem(402, "blocked").at("detail"))
                    .isEqualTo("Card ***");
        }
    }

    @RestController
    static class Till {
        @GetMapping("/declined")
        Result<String, Declined> declined() {
            return Result.err(new Declined("secret", "Ann", true));
        }

        @GetMapping("/blocked")
        Result<String, Blocked> blocked() {
            return Result.err(new Blocked("secret"));
        }

        @GetMapping("/unpaid")
        @JsonView(Public.class)
        Result<String, Unpaid> unpaid() {
            return Result.err(new Unpaid(
                    new Money(new BigDecimal("12.50"), "EUR"),
                    List.of("A", "B"),
                    LocalDate.of(2026, 1, 31),
                    "Bo",
                    Optional.of(new Account("Ann", "secret")),
                    new Sku("A-17"),
                    4));
        }
    }

    @Test
    void aValueKeepsItsOwnTextUnlessTheMapperHidesAPartAndAViewEmptiesNothing() {
        try (App app = App.serve(Till.class)) {
            Reply problem = app.get("/unpaid").isProblem(402, "unpaid");

            assertThat(problem.at("detail")).isEqualTo("12.50 EUR for [A, B] by 2026-01-31, says Bo of {name=Ann}");
            assertThat(problem.at("price.currency")).isEqualTo("EUR");
            assertThat(problem.at("means")).isEqualTo("A-17");
            assertThat(problem.text()).doesNotContain("margin");
        }
    }
}
