package dev.risky.demo;

import jakarta.validation.Valid;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Max;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Size;
import java.util.List;

public record Cart(
        @NotBlank @Email @Size(max = 200) String email,
        @NotBlank @Size(max = 40) String card,
        @NotEmpty @Size(max = 50) List<@NotNull @Valid Item> items) {

    public record Item(
            @NotBlank @Size(max = 40) String sku,
            @NotNull @Min(1) @Max(1000) Integer quantity) {}
}
