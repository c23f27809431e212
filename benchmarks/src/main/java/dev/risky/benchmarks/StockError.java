package dev.risky.benchmarks;

import dev.risky.annotation.Catches;
import dev.risky.annotation.Problem;

/** The error type of the methods that are measured. */
public sealed interface StockError {
    @Problem(status = 404, detail = "Item {id} does not exist")
    record ItemNotFound(long id) implements StockError {}

    @Problem(status = 409)
    @Catches(IllegalStateException.class)
    record Unavailable() implements StockError {}
}
