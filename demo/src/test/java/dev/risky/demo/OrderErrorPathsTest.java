package dev.risky.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import dev.risky.test.ErrorPathsTest;
import dev.risky.test.Injection;
import java.math.BigDecimal;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
class OrderErrorPathsTest {

    private final Cart cart = new Cart("a@example.com", "4242", List.of(new Cart.Item("B-02", 2)));

    @Autowired
    OrderService orders;

    @Autowired
    Orders orderRepository;

    @Autowired
    Products productRepository;

    @Autowired
    PaymentProvider provider;

    @BeforeEach
    void removeOrders() {
        orderRepository.deleteAll();
    }

    @ErrorPathsTest({Inventory.class, Payments.class})
    void anOrderIsWholeOrAbsent() {
        Result<PlacedOrder, OrderError> result = orders.place(cart);
        assertThat(orderRepository.count()).isEqualTo(result.isOk() ? 1 : 0);
    }

    @ErrorPathsTest(
            value = {Inventory.class, Payments.class},
            lostAnswers = true)
    void stockAndMoneyAreTakenOnlyForAnOrder(Injection injection) {
        int stock = stock();
        BigDecimal taken = provider.taken();

        Result<PlacedOrder, OrderError> result = orders.place(cart);

        assertThat(result.isErr()).isEqualTo(injection.isPresent());
        assertThat(stock()).isEqualTo(stock - (result.isOk() ? 2 : 0));
        assertThat(provider.taken())
                .isEqualByComparingTo(
                        taken.add(result.map(PlacedOrder::getTotal).unwrapOr(BigDecimal.ZERO)));
    }

    private int stock() {
        return productRepository.findById("B-02").orElseThrow().getStock();
    }
}
