package dev.risky.spring.plan;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.risky.Failure;
import dev.risky.annotation.Catches;
import dev.risky.annotation.From;
import dev.risky.annotation.Problem;
import dev.risky.annotation.ProblemHeader;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Error types of three layers. */
final class Layers {
    private Layers() {}

    sealed interface Shelf {
        @Problem(status = 409, detail = "Only {available} left")
        record Empty(
                int available,
                @JsonIgnore String supplier,
                @ProblemHeader("Retry-After") Duration restock) implements Shelf {}

        @Problem(status = 503)
        @Catches
        record Jammed(IOException cause) implements Shelf {}

        enum Alarm implements Shelf {
            @Problem(status = 500)
            @Catches(ArithmeticException.class)
            FIRE
        }
    }

    sealed interface Stock {
        @From
        record OnShelf(Shelf error) implements Stock {}

        @Problem(status = 422)
        record Unknown(String sku) implements Stock {}
    }

    sealed interface Card {
        @Problem(status = 402, detail = "Declined for {reason}")
        record Declined(String reason) implements Card {}

        record Down(IOException cause) implements Card {}
    }

    @Problem(status = 418)
    sealed interface Order {
        @From
        record InStock(Stock error) implements Order {}

        @From
        @Problem(status = 503)
        record Payment(Card error) implements Order {}

        @From
        @Problem(status = 409, detail = "Try another card")
        record Unpaid(Card.Down error) implements Order {}

        @From
        record Other(Failure error) implements Order {}

        @From
        record Lines(List<Stock.Unknown> errors) implements Order {}
    }
}
