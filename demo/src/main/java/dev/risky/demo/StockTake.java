package dev.risky.demo;

import dev.risky.Result;
import dev.risky.annotation.Risky;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.stereotype.Component;

/** A job that fails, to the scheduler and on the dashboard, for as long as a shelf is empty. */
@Component
class StockTake {

    private final Inventory inventory;

    StockTake(Inventory inventory) {
        this.inventory = inventory;
    }

    @Risky
    @Scheduled(initialDelayString = "${shop.stock-take:5m}", fixedDelayString = "${shop.stock-take:5m}")
    Result<Void, StockError> run() {
        for (Product product : inventory.all()) {
            if (product.getStock() == 0) {
                return Result.err(new StockError.OutOfStock(product.getSku(), 0));
            }
        }
        return Result.ok();
    }
}
