package dev.risky.spring.problem;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import jakarta.validation.Valid;
import jakarta.validation.Validator;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Min;
import java.util.List;
import org.junit.jupiter.api.Test;

class BeanValidationTest {
    record Item(@Min(1) int quantity) {}

    record Basket(@Email String email, List<@Valid Item> items) {}

    @Test
    void givesEveryViolationWithItsPath() {
        try (App app = App.start()) {
            Validator validator = app.bean(Validator.class);
            Basket basket = new Basket("nobody", List.of(new Item(1), new Item(0)));

            Result<Basket, Failure> checked = BeanValidation.validate(validator, basket);

            assertThat(checked.unwrapErr().violations())
                    .extracting(violation -> violation.path() + " " + violation.code())
                    .containsExactly("email Email", "items[1].quantity Min");
            assertThat(BeanValidation.validate(validator, new Item(1))).isEqualTo(Result.ok(new Item(1)));
            assertThat(BeanValidation.validate(validator, null).isErr()).isTrue();
        }
    }
}
