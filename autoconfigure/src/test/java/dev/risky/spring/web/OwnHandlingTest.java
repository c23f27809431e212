package dev.risky.spring.web;

import static java.util.concurrent.CompletableFuture.supplyAsync;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import java.io.FileNotFoundException;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.context.MessageSource;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.StaticMessageSource;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.function.RouterFunction;
import org.springframework.web.servlet.function.RouterFunctions;
import org.springframework.web.servlet.function.ServerResponse;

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

    @RestController
    static class Quota {
        @GetMapping("/quota/{own}")
        String quota(@PathVariable String own) {
            ErrorResponseException refused = new ErrorResponseException(HttpStatus.TOO_MANY_REQUESTS);
            if (own.contains("type")) {
                refused.setType(URI.create("https://api.test/quota"));
            }
            if (own.contains("title")) {
                refused.setTitle("Quota used up");
            }
            throw own.equals("messages") ? new ResponseStatusException(HttpStatus.GONE) : refused;
        }

        @Bean
        MessageSource messageSource() {
            StaticMessageSource messages = new StaticMessageSource();
            String exception = ResponseStatusException.class.getName();
            messages.addMessages(
                    Map.of("problemDetail.type." + exception, "urn:gone", "problemDetail.title." + exception, "Weg"),
                    Locale.GERMAN);
            return messages;
        }
    }

    @Test
    void aProblemDetailKeepsItsOwnTypeAndTitle() {
        String details = "spring.mvc.problemdetails.enabled=true";
        try (App app = App.serve(Quota.class, details);
                App twin = App.serve(Quota.class, details, App.WITHOUT_RISKY)) {
            for (String path : List.of("/quota/type", "/quota/type-title", "/quota/messages")) {
                Reply plain = twin.get(path, "Accept-Language", "de");
                assertThat(app.get(path, "Accept-Language", "de"))
                        .extracting(reply -> reply.at("$.type"), reply -> reply.at("$.title"))
                        .containsExactly(plain.at("$.type"), plain.at("$.title"));
            }
            assertThat(app.get("/quota/title").text()).contains("/problems/rate-limited", "Quota used up");
            assertThat(app.get("/quota/none").text()).contains("/problems/rate-limited", "Rate limited");
        }
    }

    @RestControllerAdvice
    static class CatchAll {
        @ExceptionHandler({Exception.class, RuntimeException.class})
        ResponseEntity<String> any() {
            return ResponseEntity.internalServerError().body("any");
        }

        @ExceptionHandler({IllegalArgumentException.class, FileNotFoundException.class})
        ResponseEntity<String> named() {
            return ResponseEntity.badRequest().body("named");
        }
    }

    @Problem(status = 422)
    static class Odd extends IllegalArgumentException {
        private static final long serialVersionUID = 1L;
    }

    @RestController
    static class Leaving {
        @GetMapping("/leave/{how}")
        Object leave(@PathVariable String how) {
            Result<String, Failure> missing =
                    Result.err(Failure.notFound("No").withCause(new IllegalArgumentException()));
            return switch (how) {
                case "cause" -> missing.unwrap();
                case "later" -> supplyAsync(missing::unwrap);
                case "joined" -> supplyAsync(missing::unwrap).join();
                case "carried" -> Result.err(new FileNotFoundException()).unwrap();
                default -> throw new Odd();
            };
        }

        @Bean
        RouterFunction<ServerResponse> route() {
            return RouterFunctions.route()
                    .GET("/route", request -> ServerResponse.ok().body(leave("cause")))
                    .build();
        }
    }

    @Test
    void aCatchAllHandlerGetsEveryExceptionExceptRiskysErrors() {
        try (App app = App.serve(Failing.class, Leaving.class, CatchAll.class)) {
            app.get("/throw/problem").isProblem(410, "expired");
            app.get("/throw/unwrap").isProblem(409, "out-of-stock");
            app.get("/throw/early").isProblem(403, "forbidden");
            app.get("/throw/unmapped").isProblem(500, "unexpected");
            List.of("/leave/cause", "/leave/later", "/leave/joined", "/route")
                    .forEach(path -> app.get(path).isProblem(404, "not-found"));
            assertThat(List.of("/leave/parent", "/leave/carried"))
                    .allMatch(path -> app.get(path).text().equals("named"));
            assertThat(List.of("/throw/other", "/throw/status", "/page", "/nowhere"))
                    .allMatch(path -> app.get(path).text().equals("any"));
        }
    }

    @RestControllerAdvice
    static class ForErrs {
        @ExceptionHandler
        ResponseEntity<String> err(ErrException thrown) {
            return ResponseEntity.badRequest().body("named");
        }
    }

    @Test
    void aHandlerThatNamesErrExceptionGetsIt() {
        try (App app = App.serve(Failing.class, ForErrs.class, CatchAll.class)) {
            assertThat(List.of("/throw/unwrap", "/throw/early"))
                    .allMatch(path -> app.get(path).text().equals("named"));
        }
    }
}
