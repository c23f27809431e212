package dev.risky.demo;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.math.BigDecimal;

@Entity
public class Product {

    @Id
    private String sku = "";

    private String name = "";
    private BigDecimal price = BigDecimal.ZERO;
    private int stock;

    protected Product() {}

    public String getSku() {
        return sku;
    }

    public String getName() {
        return name;
    }

    public BigDecimal getPrice() {
        return price;
    }

    public int getStock() {
        return stock;
    }
}
