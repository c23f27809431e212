package dev.risky.spring.web;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.spring.ShopError;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import org.springframework.context.annotation.Bean;
import org.springframework.http.HttpStatus;
import org.springframework.web.ErrorResponseException;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.multipart.MultipartFile;
import org.springframework.web.server.ResponseStatusException;

/** Handlers and a filter that go wrong in every way that is no Err. */
@RestController
class Failing {

    @Problem(status = 410, detail = "Ticket {ticket} has expired")
    static class Expired extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Expired() {
            super("secret");
        }

        public int getTicket() {
            return 7;
        }
    }

    @ResponseStatus(HttpStatus.CONFLICT)
    static class Clash extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    record Note(String text) {}

    @GetMapping(path = "/throw/{what}")
    String fail(@PathVariable String what) throws IOException {
        RuntimeException secret = new IllegalStateException("secret");
        return switch (what) {
            case "status" -> throw new ResponseStatusException(HttpStatus.PAYMENT_REQUIRED, "Pay first");
            case "copied" -> throw new ResponseStatusException(HttpStatus.BAD_REQUEST, "Bad: secret", secret);
            case "fault" -> throw new ResponseStatusException(HttpStatus.BAD_GATEWAY, "secret");
            case "unchanged" -> throw new ResponseStatusException(HttpStatus.NOT_MODIFIED);
            case "annotated" -> throw new IllegalStateException("secret", new Clash());
            case "response" -> {
                ErrorResponseException response = new ErrorResponseException(HttpStatus.TOO_MANY_REQUESTS);
                response.getHeaders().add("Retry-After", "9");
                response.getBody().setProperty("quota", 5);
                throw response;
            }
            case "problem" -> throw new Expired();
            case "unwrap" ->
                Result.<String, ShopError>err(new ShopError.OutOfStock("A", 1)).unwrap();
            case "early" -> Result.<String, Failure>err(Failure.forbidden("No")).orReturn();
            case "unmapped" -> Result.<String, String>err("secret").orReturn();
            case "pipe" -> throw new IOException("Broken pipe");
            case "error" -> throw new AssertionError("secret");
            default -> throw secret;
        };
    }

    @GetMapping(path = "/csv", produces = "text/csv")
    String csv() {
        throw new IllegalStateException("secret");
    }

    @PostMapping(path = "/notes", consumes = "application/json")
    Note note(@RequestBody Note note) {
        return note;
    }

    @GetMapping("/page")
    int page(@RequestParam("n") int number, @RequestHeader(name = "X-Size", defaultValue = "1") int size) {
        return number * size;
    }

    @PostMapping("/upload")
    long upload(@RequestParam MultipartFile file) {
        return file.getSize();
    }

    @GetMapping("/slow")
    DeferredResult<String> slow() {
        // With a time-out of 1 ms, plain Spring on Jetty sometimes never answers.
        return new DeferredResult<>(500L);
    }

    @GetMapping("/later")
    CompletableFuture<String> later() {
        return CompletableFuture.failedFuture(new IllegalStateException("secret"));
    }

    @GetMapping("/half")
    void half(HttpServletResponse response, @RequestParam String text) throws IOException {
        response.getWriter().write("half");
        response.flushBuffer();
        throw new IOException(text);
    }

    @Bean
    Filter gate() {
        return (request, response, chain) -> {
            switch (((HttpServletRequest) request).getRequestURI()) {
                case "/filter/throw" -> throw new ServletException(new IllegalStateException("secret"));
                case "/filter/send" -> {
                    ((HttpServletResponse) response).sendError(423, "secret");
                    response.getWriter().write("secret");
                }
                case "/filter/bearer" -> {
                    ((HttpServletResponse) response).setHeader("WWW-Authenticate", "Bearer error=\"invalid_token\"");
                    ((HttpServletResponse) response).setStatus(401);
                }
                default -> chain.doFilter(request, response);
            }
        };
    }
}
