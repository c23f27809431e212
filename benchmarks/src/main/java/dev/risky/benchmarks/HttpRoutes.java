package dev.risky.benchmarks;

import dev.risky.Result;
import dev.risky.benchmarks.StockError.ItemNotFound;
import java.net.URI;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** Ways to answer a 200, and three to answer one and the same 404. */
@RestController
class HttpRoutes {
    private static final String LONG_NAME = "x".repeat(139);

    record Item(long id, String name) {}

    static class MissingException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        final long id;

        MissingException(long id) {
            this.id = id;
        }
    }

    /**
     * Asked first, and not measured. Spring keeps the converter for an id under the annotation of the first handler
     * that needs it, and all others pay over 1% to compare theirs with that one.
     */
    @GetMapping("/first/{id}")
    Item first(@PathVariable long id) {
        return plain(id);
    }

    @GetMapping("/plain/{id}")
    Item plain(@PathVariable long id) {
        return new Item(id, "Brass signal lamp");
    }

    /** The same again: how far it differs from the first is the noise. */
    @GetMapping("/twin/{id}")
    Item twin(@PathVariable long id) {
        return plain(id);
    }

    /** With as many bytes as the problem has. */
    @GetMapping("/long/{id}")
    Item sameSize(@PathVariable long id) {
        return new Item(id, LONG_NAME);
    }

    @GetMapping("/ok/{id}")
    Result<Item, StockError> ok(@PathVariable long id) {
        return Result.ok(plain(id));
    }

    @GetMapping("/err/{id}")
    Result<Item, StockError> err(@PathVariable long id) {
        return Result.err(new ItemNotFound(id));
    }

    @GetMapping("/handwritten/{id}")
    ResponseEntity<ProblemDetail> handwritten(@PathVariable long id) {
        ProblemDetail problem =
                ProblemDetail.forStatusAndDetail(HttpStatus.NOT_FOUND, "Item " + id + " does not exist");
        problem.setType(URI.create("/problems/item-not-found"));
        problem.setTitle("Item not found");
        problem.setProperty("code", "item-not-found");
        problem.setProperty("id", id);
        return ResponseEntity.status(HttpStatus.NOT_FOUND).body(problem);
    }

    @GetMapping("/thrown/{id}")
    Item thrown(@PathVariable long id) {
        throw new MissingException(id);
    }

    @ExceptionHandler
    ResponseEntity<ProblemDetail> handle(MissingException missing) {
        return handwritten(missing.id);
    }
}
