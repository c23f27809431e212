package dev.risky.demo;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.demo.StockError.OutOfStock;
import dev.risky.demo.StockError.UnknownProduct;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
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

    /** Gives the cart's price, if all of it is in stock for now. */
    Result<BigDecimal, StockError> price(Cart cart) {
        BigDecimal total = BigDecimal.ZERO;
        for (Map.Entry<String, Integer> line : cart.unitsBySku().entrySet()) {
            Product product = Result.ofOptional(
                            products.findById(line.getKey()), () -> new UnknownProduct(line.getKey()))
                    .orReturn();
            if (product.getStock() < line.getValue()) {
                return Result.err(new OutOfStock(line.getKey(), product.getStock()));
            }
            total = total.add(product.getPrice().multiply(BigDecimal.valueOf(line.getValue())));
        }
        return Result.ok(total);
    }

    /** Takes the items of a priced cart out of stock, unless another order has got them first. */
    @Transactional
    Result<Void, OutOfStock> reserve(Cart cart) {
        for (Map.Entry<String, Integer> line : cart.unitsBySku().entrySet()) {
            if (products.take(line.getKey(), line.getValue()) == 0) {
                return Result.err(new OutOfStock(line.getKey(), products.stockOf(line.getKey())));
            }
        }
        return Result.ok();
    }
}
