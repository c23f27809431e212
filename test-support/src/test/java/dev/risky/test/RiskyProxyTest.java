package dev.risky.test;

import static dev.risky.test.ResultAssert.assertThat;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.risky.ExceptionTranslator;
import dev.risky.Result;
import dev.risky.test.Trips.SeatError;
import dev.risky.test.Trips.TripError;
import java.io.IOException;
import java.util.ArrayList;
import org.junit.jupiter.api.Test;

class RiskyProxyTest {

    private final Trips.Seats seats = mock(Trips.Seats.class, RiskyMockito.FAIL_ON_UNSTUBBED_RESULT);

    @Test
    void anEarlyReturnIsWrappedAndAnExceptionIsConverted() {
        when(seats.reserve(1)).thenReturn(Result.ok("1A"));
        when(seats.reserve(2)).thenReturn(Result.err(SeatError.TAKEN));
        Trips trips = RiskyProxy.of(new Trips(seats));

        assertThat(trips.book("1")).hasValue("1A");
        assertThat(trips.book("2")).hasError(new TripError.Seat(SeatError.TAKEN));
        assertThat(trips.book("2")).error(SeatError.class).isEqualTo(SeatError.TAKEN);
        assertThat(trips.book("x")).hasError(new TripError.BadRow());
    }

    @Test
    void theGivenTranslatorsAndTapsAreUsed() {
        when(seats.reserve(1)).thenThrow(new UnsupportedOperationException());
        Trips.Alert alert = new Trips.Alert(new ArrayList<>());
        Trips trips = RiskyProxy.of(
                new Trips(seats), alert, new ExceptionTranslator<UnsupportedOperationException, TripError>() {
                    @Override
                    public TripError translate(UnsupportedOperationException exception) {
                        return new TripError.Closed();
                    }
                });

        assertThat(trips.book("1")).hasError(new TripError.Closed());
        assertThat(alert.seen()).containsExactly(new TripError.Closed());
    }

    @Test
    void whatCannotBeUsedIsRefusedWithTheFix() {
        ExceptionTranslator<IOException, TripError> lambda = exception -> new TripError.Closed();

        assertThatThrownBy(() -> RiskyProxy.of(new Trips(seats), lambda)).hasMessageContaining("Use a class");
        assertThatThrownBy(() -> RiskyProxy.of(new Trips(seats), seats)).hasMessageContaining("object's constructor");
        assertThatThrownBy(() -> RiskyProxy.of("text")).hasMessageContaining("is final");
    }

    @Test
    void anUnstubbedResultFailsByNameEvenIfTheCallerWouldRecover() {
        Trips trips = RiskyProxy.of(new Trips(seats));

        assertThatThrownBy(() -> trips.book("3").unwrapErr())
                .isInstanceOf(AssertionError.class)
                .hasMessageContaining("Seats.reserve(int)");
        assertThatThrownBy(trips::bookOrStand).hasMessageContaining("Seats.reserveLater()");
        assertThat(seats.all()).isEmpty();
    }
}
