package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import dev.risky.spring.ShopError;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.StaticMessageSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class TextTest {

    private static App app;

    @RestController
    static class Handlers {
        @PostMapping("/stock")
        Result<Void, ShopError> stock(@RequestBody String sku) {
            return Result.err(new ShopError.OutOfStock(sku, 2));
        }

        @PostMapping("/down")
        Result<Void, Failure> down(@RequestBody String text) {
            return Result.err(Failure.unavailable(text).withNote(text));
        }

        @GetMapping("/page")
        void page(@RequestParam @Min(1) int n, @RequestParam @Max(1) int m) {}

        @Bean
        MessageSource messageSource() {
            StaticMessageSource messages = new StaticMessageSource();
            messages.addMessages(
                    Map.of(
                            "risky.problem.out-of-stock.title", "<Ausverkauft>",
                            "risky.problem.out-of-stock.detail", "Von {sku} gibt's nur {available}",
                            "risky.problem.invalid.title", "Ungültig",
                            "risky.violation.Min", "ist zu klein"),
                    Locale.GERMAN);
            return messages;
        }

        @Bean
        ProblemCustomizer region() {
            return (problem, error, request) -> problem.setProperty("region", "eu");
        }
    }

    @BeforeAll
    static void start() {
        app = App.serve(
                Handlers.class,
                "risky.web.type-pages=true",
                "risky.web.type-base=/errors",
                "server.servlet.context-path=/shop");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @Test
    void aProblemIsInTheLanguageOfItsRequest() {
        Reply german = app.post("/shop/stock", "A", "Accept-Language", "de");
        assertThat(german.at("$.title")).isEqualTo("<Ausverkauft>");
        assertThat(german.at("$.detail")).isEqualTo("Von A gibt's nur 2");
        assertThat(app.post("/shop/stock", "A", "Accept-Language", "en").at("$.detail"))
                .isEqualTo("Only 2 left of A");

        Reply invalid = app.get("/shop/page?n=0&m=2", "Accept-Language", "de");
        assertThat(invalid.at("$.title")).isEqualTo("Ungültig");
        assertThat(invalid.at("$.errors[*].detail")).isEqualTo(List.of("muss kleiner-gleich 1 sein", "ist zu klein"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{available}", "{0} '{' %s %n $1 \\", "${java.home} #{1+1}", "a\r\nX-Forged: line"})
    void aUsersTextStaysText(String text, CapturedOutput output) {
        assertThat(app.post("/shop/stock", text).at("$.detail")).isEqualTo("Only 2 left of " + text);
        assertThat(app.post("/shop/stock", text, "Accept-Language", "de").at("$.detail"))
                .isEqualTo("Von " + text + " gibt's nur 2");
        assertThat(app.post("/shop/down", text).at("$.detail")).isEqualTo(text);
        assertThat(output.toString().lines()).noneMatch(line -> line.startsWith("X-Forged"));
    }

    @Test
    void aCustomizerAddsToEveryProblem() {
        assertThat(List.of(app.post("/shop/stock", "A"), app.get("/shop/nowhere")))
                .allMatch(reply -> reply.at("$.region").equals("eu"));
    }

    @Test
    void eachTypeHasAPage() {
        String type = (String) app.post("/shop/stock", "A").at("$.type");
        assertThat(type).isEqualTo("/shop/errors/out-of-stock");
        assertThat(app.get(type, "Accept-Language", "de").text())
                .contains(
                        "&lt;Ausverkauft&gt;",
                        "409",
                        "<li>sku: string</li><li>available: integer</li>",
                        "<li>POST /stock</li>",
                        "&quot;available&quot;: 1",
                        "Order &lt;fewer&gt;");
        assertThat(app.get("/shop/errors").text())
                .contains("409 <a href=\"/shop/errors/out-of-stock\">out-of-stock</a>");
        assertThat(app.get((String) app.get("/shop/stock").at("$.type")).text())
                .contains("<h1>Method not allowed</h1>");
        app.get("/shop/errors/unheard-of").isProblem(404, "not-found");
    }
}
