package dev.risky.demo;

import jakarta.persistence.Entity;
import jakarta.persistence.GeneratedValue;
import jakarta.persistence.GenerationType;
import jakarta.persistence.Id;
import java.math.BigDecimal;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

@Entity
public class PlacedOrder {

    @Id
    @GeneratedValue(strategy = GenerationType.IDENTITY)
    private long id;

    @SuppressWarnings("UnusedVariable") // JPA reads it.
    private @Nullable UUID cartId;

    private String email = "";
    private int units;
    private BigDecimal total = BigDecimal.ZERO;

    protected PlacedOrder() {}

    PlacedOrder(Cart cart, BigDecimal total) {
        this.cartId = cart.id();
        this.email = cart.email();
        this.units = cart.items().stream().mapToInt(Cart.Item::quantity).sum();
        this.total = total;
    }

    public long getId() {
        return id;
    }

    public String getEmail() {
        return email;
    }

    public int getUnits() {
        return units;
    }

    public BigDecimal getTotal() {
        return total;
    }
}
