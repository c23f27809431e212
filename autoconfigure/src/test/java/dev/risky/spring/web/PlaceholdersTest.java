package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.annotation.ProblemHeader;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import dev.risky.spring.report.ErrorReporter;
import java.util.Locale;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.StaticMessageSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A detail shows nothing that the mapper hides. */
class PlaceholdersTest {

    interface Public {}

    interface Staff extends Public {}

    @Problem(status = 402, detail = "{order}|{left}|{score}|{flagged}|{pin}|{note}")
    @JsonIgnoreProperties("note")
    record Declined(
            @JsonView(Public.class) int order,
            @JsonInclude(JsonInclude.Include.NON_DEFAULT) int left,
            @JsonView(Staff.class) String score,
            @JsonView(Staff.class) boolean flagged,

            @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
            int pin,

            String note,
            @JsonIgnore @ProblemHeader("X-Card") String card) {}

    @Problem(status = 402, detail = "{order}|{score}")
    static class Refused extends RuntimeException {
        private static final long serialVersionUID = 1L;

        public int order() {
            return 7;
        }

        @JsonView(Staff.class)
        public String getScore() {
            return "0.97";
        }
    }

    private static final Declined DECLINED = new Declined(7, 0, "0.97", false, 0, "secret", "4242");
    private static App app;

    @RestController
    static class Till {
        @GetMapping("/public")
        @JsonView(Public.class)
        Result<String, Declined> forPublic() {
            return Result.err(DECLINED);
        }

        @GetMapping("/staff")
        @JsonView(Staff.class)
        Result<String, Declined> forStaff() {
            return Result.err(DECLINED);
        }

        @GetMapping("/thrown")
        @JsonView(Public.class)
        String thrown() {
            throw new Refused();
        }

        @Risky
        @GetMapping("/converted")
        @JsonView(Public.class)
        public Result<String, Failure> converted() {
            throw new Refused();
        }
    }

    static class Messages {
        @Bean
        MessageSource messageSource() {
            StaticMessageSource messages = new StaticMessageSource();
            messages.addMessage("risky.problem.declined.detail", Locale.GERMAN, "Auftrag {order}|{score}|{card}");
            return messages;
        }
    }

    @BeforeAll
    static void start() {
        app = App.serve(Till.class, Messages.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @Test
    void whatTheMapperHidesIsBlankButAZeroThatItOmitsIsNot() {
        assertThat(app.get("/public").at("$.detail")).isEqualTo("7|0||||");
        assertThat(app.get("/staff").at("$.detail")).isEqualTo("7|0|0.97|false||");
    }

    @Test
    void anExceptionsPropertyOfAnotherViewIsBlank() {
        assertThat(app.get("/thrown").at("$.detail")).isEqualTo("7|");
        assertThat(app.get("/converted").at("$.detail")).isEqualTo("7|");
    }

    @Test
    void aTranslationShowsNoMoreButAHeaderIsSent() {
        Reply reply = app.get("/public", "Accept-Language", "de");

        assertThat(reply.at("$.detail")).isEqualTo("Auftrag 7||");
        assertThat(reply.header("X-Card")).isEqualTo("4242");
    }

    @Test
    void theExceptionForAListenerShowsNothingThatHasAView() {
        assertThat(app.bean(ErrorReporter.class).asException(new Result.Err<>(DECLINED), "pay()"))
                .hasMessage("pay() gave 402 declined: |0||||");
    }

    @Problem(status = 402, detail = "Card {card}")
    record Blocked(@JsonIgnore String card) {}

    @RestController
    static class Leaking {
        @GetMapping("/blocked")
        Result<String, Blocked> blocked() {
            return Result.err(new Blocked("4242"));
        }
    }

    @Test
    void aPlaceholderForAnIgnoredComponentFailsStartUp() {
        assertThat(App.refusal(() -> App.serve(Leaking.class)))
                .contains("Blocked has {card}", "@JsonIgnore hides", "Remove the placeholder");
    }
}
