package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.TypeMismatchException;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.annotation.Order;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.validation.annotation.Validated;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** Takes the steps of the manual one by one. After each, every request gets its right answer. */
class MovingOverTest {

    private static final String SITE = "spring.web.resources.static-locations=classpath:/site/";

    /** As openapi-generator writes it. */
    @Validated
    public interface TicketsApi {
        @RequestMapping(method = RequestMethod.GET, value = "/tickets/{id}")
        default ResponseEntity<String> ticket(@PathVariable("id") Integer id) {
            return new ResponseEntity<>(HttpStatus.NOT_IMPLEMENTED);
        }
    }

    static class NoSuchTicket extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    static class Expired extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    sealed interface TicketError {
        @Problem(status = 404)
        record TicketNotFound(int id) implements TicketError {}
    }

    /** The service, which changes with the steps. */
    static class Tickets {
        @Value("${step}")
        int step;

        String find(int id) {
            return switch (id) {
                case 1 -> "one";
                case 2 -> throw step >= 1 ? new Failing.Expired() : new Expired();
                case 3 -> throw new ArithmeticException();
                case 4 -> throw new IllegalStateException("secret");
                default -> throw new NoSuchTicket();
            };
        }

        @Risky
        Result<String, TicketError> tryFind(int id) {
            return id > 4 ? Result.err(new TicketError.TicketNotFound(id)) : Result.ok(find(id));
        }
    }

    @RestController
    static class TicketsController implements TicketsApi {
        @Autowired
        Tickets tickets;

        @Value("${step}")
        int step;

        @Override
        public ResponseEntity<String> ticket(Integer id) {
            return ResponseEntity.ok(step >= 3 ? tickets.tryFind(id).unwrap() : tickets.find(id));
        }
    }

    private static ResponseEntity<String> own(int status) {
        return ResponseEntity.status(status).body("own");
    }

    @Order(0)
    @RestControllerAdvice
    static class ForExpired {
        @ExceptionHandler(Expired.class)
        ResponseEntity<String> expired() {
            return own(410);
        }
    }

    @Order(0)
    @RestControllerAdvice
    static class ForArithmetic {
        @ExceptionHandler(ArithmeticException.class)
        ResponseEntity<String> arithmetic() {
            return own(400);
        }
    }

    @Order(0)
    @RestControllerAdvice
    static class WithAResult {
        @ExceptionHandler
        Result<Void, Failure> arithmetic(ArithmeticException overflow) {
            return Result.err(Failure.invalid("The number is too large"));
        }
    }

    @Order(0)
    @RestControllerAdvice
    static class ForMissing {
        @ExceptionHandler(NoSuchTicket.class)
        ResponseEntity<String> missing() {
            return own(404);
        }
    }

    @RestControllerAdvice
    static class ForTheRest {
        @ExceptionHandler(TypeMismatchException.class)
        ResponseEntity<String> mistyped() {
            return own(400);
        }

        @ExceptionHandler(Exception.class)
        ResponseEntity<String> any() {
            return own(500);
        }
    }

    /** Step -1 is the application without Risky, and step 0 has only added the starter. */
    @ParameterizedTest
    @CsvSource({
        "-1, 410 own,     400 own,     404 own,              404 own,  400 own,     500 own,        500 own",
        " 0, 410 own,     400 own,     404 own,              404 own,  400 own,     500 own,        500 own",
        " 1, 410 expired, 400 own,     404 own,              404 own,  400 own,     500 own,        500 own",
        " 2, 410 expired, 400 invalid, 404 own,              404 own,  400 own,     500 own,        500 own",
        " 3, 410 expired, 400 invalid, 404 ticket-not-found, 404 page, 400 own,     500 own,        500 own",
        " 4, 410 expired, 400 invalid, 404 ticket-not-found, 404 page, 400 invalid, 500 unexpected, 500 page"
    })
    void everyAnswerIsRightAfterEachStep(
            int step,
            String expired,
            String tooLarge,
            String missing,
            String missingInBrowser,
            String mistyped,
            String fault,
            String faultInBrowser) {
        List<Object> parts = new ArrayList<>(List.of(Tickets.class, TicketsController.class, SITE, "step=" + step));
        parts.add(step >= 2 ? WithAResult.class : ForArithmetic.class);
        Map.of(0, App.WITHOUT_RISKY, 1, ForExpired.class, 3, ForMissing.class, 4, ForTheRest.class)
                .forEach((removedBy, part) -> {
                    if (step < removedBy) {
                        parts.add(part);
                    }
                });
        try (App app = App.serve(parts.toArray())) {
            assertThat(Stream.of("1", "2", "3", "9", "x", "4").map(id -> answer(app.get("/tickets/" + id))))
                    .containsExactly("200 one", expired, tooLarge, missing, mistyped, fault);
            assertThat(Stream.of("9", "4").map(id -> answer(app.get("/tickets/" + id, "Accept", "text/html"))))
                    .containsExactly(missingInBrowser, faultInBrowser);
        }
    }

    private static String answer(Reply reply) {
        String text = reply.text();
        return reply.status() + " "
                + (text.startsWith("{") ? reply.at("$.code") : text.contains("Our own page") ? "page" : text);
    }
}
