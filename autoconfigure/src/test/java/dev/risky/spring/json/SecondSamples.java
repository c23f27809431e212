package dev.risky.spring.json;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Violation;
import dev.risky.annotation.From;
import dev.risky.annotation.Problem;
import java.io.Serializable;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The values in the {@code stored/results-2} files, which commit a2b70fe wrote. The files name these classes, so never
 * rename or change one.
 */
final class SecondSamples {

    sealed interface StockError extends Serializable {
        @Problem(status = 409)
        record TooFew(String sku, int available) implements StockError {}

        @Problem(status = 503)
        enum Outage implements StockError {
            CLOSED
        }
    }

    sealed interface Means extends Serializable {
        record Card(String name) implements Means {}

        /** Its own code is also the code of a variant. */
        record Coupon(String code) implements Means {}
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.CLASS, property = "kind")
    interface Place extends Serializable {}

    record Shelf(int number) implements Place {}

    sealed interface OrderError extends Serializable {
        @From
        record Stock(StockError error) implements OrderError {}

        @From
        record Other(Failure error) implements OrderError {}

        @From
        record Lines(List<StockError> errors) implements OrderError {}

        @From
        @Problem(status = 402)
        record Payment(Means error) implements OrderError {}

        @Problem(status = 404)
        record Misplaced(Place place, Means paidBy) implements OrderError {}

        @Problem(status = 500)
        record Unwrapped(String step, ErrException cause) implements OrderError {}
    }

    @Problem(status = 423)
    static final class LockedException extends RuntimeException {
        private static final long serialVersionUID = 1L;
    }

    record Declared(
            List<Result<Integer, OrderError>> layered,
            List<Result<Integer, Failure>> failures,
            Result<Integer, Map<String, StockError>> byKey,
            Result<Integer, StockError[]> array,
            Result<Integer, Place> typed,
            Result<Integer, String> text,
            Result<Integer, LockedException> exception,
            Result<Place, Failure> ok) {}

    /** A cache's entry, whose declared type says nothing. */
    record Entry(Object value) {}

    static final StockError TOO_FEW = new StockError.TooFew("A-17", 2);

    static final Failure FULL = Failure.ofStatus(422, "Too \"much\" ✋")
            .withCode("too-much")
            .withViolations(List.of(new Violation("items[0].quantity", "Max", "is too high")), 7)
            .withRetryAfter(Duration.ofMillis(1500));

    /** What a Risky client made of another service's problem. */
    static final Failure REMOTE = Failure.unauthenticated("The key has expired").withCode("expired-key");

    private SecondSamples() {}

    static List<Result<Integer, OrderError>> layered() {
        return List.of(
                Result.err(new OrderError.Stock(TOO_FEW)),
                Result.err(new OrderError.Stock(StockError.Outage.CLOSED)),
                Result.err(new OrderError.Other(FULL)),
                Result.err(new OrderError.Lines(new ArrayList<>(List.of(TOO_FEW, StockError.Outage.CLOSED)))),
                Result.err(new OrderError.Payment(new Means.Card("visa"))),
                Result.err(new OrderError.Misplaced(new Shelf(3), new Means.Coupon("card"))));
    }

    /** JSON stores no exception, so the one given here is read back as null. */
    static Declared declared(Failure remote, ErrException unwrapped) {
        List<Result<Integer, OrderError>> layered = new ArrayList<>(layered());
        layered.add(Result.err(new OrderError.Unwrapped("pay", unwrapped)));
        return new Declared(
                layered,
                List.of(Result.err(FULL), Result.err(remote)),
                Result.err(Map.of("A-17", TOO_FEW)),
                Result.err(new StockError[] {TOO_FEW, StockError.Outage.CLOSED}),
                Result.err(new Shelf(3)),
                Result.err("sold out"),
                Result.err(new LockedException()),
                Result.ok(new Shelf(4)));
    }

    static List<Object> undeclared(Failure remote) {
        List<Object> results = new ArrayList<>(layered());
        results.addAll(List.of(
                Result.ok(new Shelf(4)),
                Result.ok(),
                Result.ok(Result.err(TOO_FEW)),
                Result.err(FULL),
                Result.err(remote),
                Result.err(StockError.Outage.CLOSED),
                Result.err(Set.of(TOO_FEW)),
                Result.err(new HashMap<>(Map.of("A-17", TOO_FEW))),
                Result.err(new Shelf(3)),
                Result.err("sold out"),
                Result.err(7L)));
        return results;
    }
}
