package dev.risky.demo;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.demo.StockError.OutOfStock;
import dev.risky.demo.StockError.UnknownProduct;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.List;
import org.springframework.data.domain.Sort;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

@Risky
@Service
class Inventory {

    private final Products products;

    Inventory(Products products) {
        this.products = products;
    }

    List<Product> all() {
        return products.findAll(Sort.by("sku"));
    }

    Result<Product, Failure> find(String sku) {
        return Result.ofOptional(products.findById(sku), () -> Failure.notFound("No such product"));
    }

    /** Takes the cart's items out of stock, and gives their price. */
    @Transactional
    Result<BigDecimal, StockError> reserve(Cart cart) {
        BigDecimal total = BigDecimal.ZERO;
        // In one order for all, so that two carts cannot lock each other out.
        for (Cart.Item item : cart.items().stream()
                .sorted(Comparator.comparing(Cart.Item::sku))
                .toList()) {
            Product product = Result.ofOptional(
                            products.findForUpdateBySku(item.sku()), () -> new UnknownProduct(item.sku()))
                    .orReturn();
            if (product.getStock() < item.quantity()) {
                return Result.err(new OutOfStock(item.sku(), product.getStock()));
            }
            product.changeStock(-item.quantity());
            total = total.add(product.getPrice().multiply(BigDecimal.valueOf(item.quantity())));
        }
        products.flush();
        return Result.ok(total);
    }
}
