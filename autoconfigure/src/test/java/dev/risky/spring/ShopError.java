package dev.risky.spring;

import dev.risky.annotation.Catches;
import dev.risky.annotation.Problem;
import java.io.FileNotFoundException;
import java.io.IOException;

/** The sealed error type that many tests share. */
public sealed interface ShopError {

    @Problem(status = 409, detail = "Only {available} left of {sku}", description = "Order <fewer>")
    record OutOfStock(String sku, int available) implements ShopError {}

    @Problem(status = 503)
    @Catches
    record DiskDown(IOException cause) implements ShopError {}

    @Problem(status = 404)
    sealed interface Missing extends ShopError {}

    @Catches(FileNotFoundException.class)
    record NoSuchFile() implements Missing {}

    enum Refusal implements ShopError {
        @Problem(status = 400)
        @Catches(NumberFormatException.class)
        BAD_NUMBER,
        @Problem(status = 401, code = "who", title = "Who are you?")
        UNKNOWN_CALLER
    }
}
