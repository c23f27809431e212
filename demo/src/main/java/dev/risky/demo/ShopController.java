package dev.risky.demo;

import dev.risky.Failure;
import dev.risky.Result;
import jakarta.validation.Valid;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** With {@code produces}, Spring refuses a request that cannot take JSON before an order is placed, and not after. */
@RestController
@RequestMapping(produces = MediaType.APPLICATION_JSON_VALUE)
class ShopController {

    private final OrderService orders;
    private final Inventory inventory;
    private final Outbox outbox;
    private final Billing billing;

    ShopController(OrderService orders, Inventory inventory, Outbox outbox, Billing billing) {
        this.orders = orders;
        this.inventory = inventory;
        this.outbox = outbox;
        this.billing = billing;
    }

    @PostMapping("/orders")
    @ResponseStatus(HttpStatus.CREATED)
    Result<PlacedOrder, OrderError> place(@Valid @RequestBody Cart cart) {
        return orders.place(cart);
    }

    /** Each line is an order of its own, so one that fails leaves the others standing. */
    @PostMapping("/orders/batch")
    List<Result<PlacedOrder, OrderError>> placeEach(@Valid @RequestBody Cart cart) {
        return IntStream.range(0, cart.items().size())
                .mapToObj(cart::line)
                .map(orders::place)
                .toList();
    }

    @GetMapping("/orders/{id}")
    Result<PlacedOrder, OrderNotFound> order(@PathVariable long id) {
        return orders.find(id);
    }

    @GetMapping("/orders/{id}/invoice")
    Result<LegacyBilling.Invoice, BillingError> invoice(@PathVariable long id) {
        return billing.invoice(id);
    }

    @GetMapping("/products")
    List<Product> products() {
        return inventory.all();
    }

    @GetMapping("/products/{sku}")
    Result<Product, Failure> product(@PathVariable String sku) {
        return inventory.find(sku);
    }

    @GetMapping("/outbox")
    Map<String, Long> outbox() {
        return outbox.counts();
    }
}
