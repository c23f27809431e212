package dev.risky.demo;

import dev.risky.Failure;
import dev.risky.Result;
import jakarta.validation.Valid;
import java.util.List;
import java.util.Map;
import org.springframework.http.HttpStatus;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

@RestController
class ShopController {

    private final OrderService orders;
    private final Inventory inventory;
    private final Outbox outbox;

    ShopController(OrderService orders, Inventory inventory, Outbox outbox) {
        this.orders = orders;
        this.inventory = inventory;
        this.outbox = outbox;
    }

    @PostMapping("/orders")
    @ResponseStatus(HttpStatus.CREATED)
    Result<PlacedOrder, OrderError> place(@Valid @RequestBody Cart cart) {
        return orders.place(cart);
    }

    @GetMapping("/orders/{id}")
    Result<PlacedOrder, OrderError> order(@PathVariable long id) {
        return orders.find(id);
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
