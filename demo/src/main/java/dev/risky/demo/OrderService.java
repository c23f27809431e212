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

    /** Takes the stock last, so that no product stays locked while the payment provider is slow. */
    @Risky
    @Transactional
    @HappyPath(SendReceipt.class)
    @ErrorPath(AlertOnCall.class)
    public Result<PlacedOrder, OrderError> place(Cart cart) {
        checkIsNew(cart).orReturn();
        BigDecimal total = inventory.price(cart).orReturn(); // a StockError leaves here
        cashier.pay(cart.card(), total).orReturn(); // a PaymentError, over HTTP
        inventory.reserve(cart).orReturn();
        return Result.ok(orders.save(new PlacedOrder(cart, total)));
    }

    private Result<Void, OrderError> checkIsNew(Cart cart) {
        return cart.id() != null && orders.existsByCartId(cart.id())
                ? Result.err(new OrderError.AlreadyOrdered())
                : Result.ok();
    }

    @Risky
    public Result<PlacedOrder, OrderNotFound> find(long id) {
        return Result.ofOptional(orders.findById(id), () -> new OrderNotFound(id));
    }
}
