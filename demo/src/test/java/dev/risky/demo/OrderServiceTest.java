package dev.risky.demo;

import static dev.risky.test.ResultAssert.assertThat;
import static dev.risky.test.RiskyMockito.FAIL_ON_UNSTUBBED_RESULT;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.eq;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import dev.risky.Call;
import dev.risky.Result;
import dev.risky.demo.StockError.OutOfStock;
import dev.risky.test.ErrorSource;
import dev.risky.test.RiskyProxy;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;

/** The shop's service, tested without Spring. */
class OrderServiceTest {

    private final Cart cart = new Cart("a@example.com", "4242", List.of(new Cart.Item("A-17", 3)));

    @Test
    void anEmptyShelfStopsTheOrder() {
        Inventory inventory = mock(Inventory.class, FAIL_ON_UNSTUBBED_RESULT);
        when(inventory.price(cart)).thenReturn(Result.err(new OutOfStock("A-17", 2)));
        OrderService orders = RiskyProxy.of(new OrderService(inventory, mock(Cashier.class), mock(Orders.class)));

        assertThat(orders.place(cart)).error(OutOfStock.class).returns(2, OutOfStock::available);
    }

    @ParameterizedTest
    @ErrorSource
    void onlyAnOutageAlerts(PaymentError error) {
        Outbox outbox = mock(Outbox.class);

        new AlertOnCall(outbox)
                .accept(
                        new OrderError.Payment(error),
                        new Call(OrderService.class.getMethods()[0], List.of()));

        verify(outbox, times(error instanceof PaymentError.PaymentsDown ? 1 : 0))
                .send(eq("alert"), any());
    }
}
