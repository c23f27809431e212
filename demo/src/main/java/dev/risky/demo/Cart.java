package dev.risky.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a customer orders. A cart is ordered only once, so a client that sets its id can safely send it again. */
public record Cart(
        @Nullable UUID id,
        @NotBlank @Email @Size(max = 200) String email,
        @NotBlank @Size(max = 40) String card,
        @NotEmpty @Size(max = 50) List<@NotNull @Valid Item> items) {

    Cart(String email, String card, List<Item> items) {
        this(null, email, card, items);
    }

    /** Adds up the lines of each product. The order is the same for all carts, so that two cannot lock each other out. */
    SortedMap<String, Integer> unitsBySku() {
        return items.stream().collect(Collectors.toMap(Item::sku, Item::quantity, Integer::sum, TreeMap::new));
    }

    /** Returns one line as a cart of its own, with an id that follows from this cart's. */
    Cart line(int index) {
        UUID lineId = id == null ? null : UUID.nameUUIDFromBytes((id + "/" + index).getBytes(UTF_8));
        return new Cart(lineId, email, card, List.of(items.get(index)));
    }

    public record Item(
            @NotBlank @Size(max = 40) String sku,
            @NotNull @Min(1) @Max(1000) Integer quantity) {}
}
