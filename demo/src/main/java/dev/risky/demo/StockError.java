package dev.risky.demo;

import dev.risky.annotation.Problem;

public sealed interface StockError {
    @Problem(status = 422, detail = "We do not sell {sku}")
    record UnknownProduct(String sku) implements StockError {}

    @Problem(status = 409, detail = "Only {available} left of {sku}")
    record OutOfStock(String sku, int available) implements StockError {}
}
