package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Bean;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** What an application did about its errors before it had Risky still holds. */
class OwnHandlingTest {

    @RestControllerAdvice
    static class Advice {
        @ExceptionHandler(Failing.Expired.class)
        ResponseEntity<String> expired() {
            return ResponseEntity.status(418).body("own");
        }

        @ExceptionHandler
        Result<Void, Failure> arithmetic(ArithmeticException overflow) {
            return Result.err(Failure.invalid("The number is too large"));
        }

        @Bean
        HandlerExceptionResolver ownResolver() {
            return (request, response, handler, exception) -> {
                if (!request.getRequestURI().equals("/throw/other")) {
                    return null;
                }
                response.setStatus(202);
                return new ModelAndView();
            };
        }
    }

    @RestController
    static class Sums {
        @GetMapping("/sum")
        int sum(@RequestParam int n) {
            return Math.addExact(n, Integer.MAX_VALUE);
        }
    }

    @Test
    void handlersResolversAndHtmlPagesWin() {
        try (App app = App.serve(
                Failing.class, Sums.class, Advice.class, "spring.web.resources.static-locations=classpath:/site/")) {
            assertThat(app.get("/throw/problem").text()).isEqualTo("own");
            assertThat(app.get("/throw/other").status()).isEqualTo(202);
            app.get("/sum?n=1").isProblem(400, "invalid");

            for (Map.Entry<String, Integer> path :
                    Map.of("/nowhere", 404, "/filter/throw", 500).entrySet()) {
                Reply page = app.get(path.getKey(), "Accept", "text/html");
                assertThat(page.status()).isEqualTo(path.getValue());
                assertThat(page.text()).contains("Our own page");
            }
            app.get("/nowhere").isProblem(404, "not-found");
            app.get("/notes", "Accept", "text/html").isProblem(405, "method-not-allowed");
        }
    }

    @RestController
    static class OwnErrors implements BootErrorController {
        @RequestMapping("/error")
        String error() {
            return "own";
        }
    }

    @Test
    void anErrorControllerKeepsEveryErrorThatItHad() {
        try (App app = App.serve(Failing.class, Sums.class, OwnErrors.class)) {
            Map.of("/nowhere", 404, "/sum", 400, "/filter/throw", 500)
                    .forEach((path, status) -> assertThat(app.get(path))
                            .extracting(Reply::status, Reply::text)
                            .containsExactly(status, "own"));
        }
    }
}
