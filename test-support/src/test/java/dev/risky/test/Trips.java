package dev.risky.test;

import dev.risky.Call;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.Catches;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.From;
import dev.risky.annotation.Risky;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Code under test. It is a file of its own because it must not refer to Mockito, as no production code does. */
class Trips {

    enum SeatError {
        TAKEN
    }

    sealed interface TripError {
        @From
        record Seat(SeatError error) implements TripError {}

        @Catches(NumberFormatException.class)
        record BadRow() implements TripError {}

        record Closed() implements TripError {}
    }

    interface Seats {
        Result<String, SeatError> reserve(int row);

        CompletableFuture<Result<String, SeatError>> reserveLater();

        List<String> all();
    }

    record Alert(List<TripError> seen) implements Tap<TripError> {
        @Override
        public void accept(TripError error, Call call) {
            seen.add(error);
        }
    }

    private final Seats seats;

    Trips(Seats seats) {
        this.seats = seats;
    }

    @Risky
    @ErrorPath(Alert.class)
    Result<String, TripError> book(String row) {
        return Result.ok(seats.reserve(Integer.parseInt(row)).orReturn());
    }

    String bookOrStand() {
        return seats.reserveLater().join().unwrapOr("standing");
    }
}
