package dev.risky.demo;

import dev.risky.Result;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import java.math.BigDecimal;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Service
class OrderService {

    private final Inventory inventory;
    private final Cashier cashier;
    private final Orders orders;

    OrderService(Inventory inventory, Cashier cashier, Orders orders) {
        this.inventory = inventory;
        this.cashier = cashier;
        this.orders = orders;
    }

    @Risky
    @Transactional
    @HappyPath(SendReceipt.class)
    @ErrorPath(AlertOnCall.class)
    public Result<PlacedOrder, OrderError> place(Cart cart) {
        BigDecimal total = inventory.reserve(cart).orReturn(); // a StockError leaves here
        cashier.pay(cart.card(), total).orReturn(); // a PaymentError, over HTTP
        return Result.ok(orders.save(new PlacedOrder(cart, total)));
    }

    @Risky
    public Result<PlacedOrder, OrderNotFound> find(long id) {
        return Result.ofOptional(orders.findById(id), () -> new OrderNotFound(id));
    }
}
