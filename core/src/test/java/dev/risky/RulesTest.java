package dev.risky;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;

class RulesTest {
    record Item(int quantity) {}

    record Basket(String email, List<Item> items) {}

    record Gift(Basket basket) {}

    static final Rules<Item> ITEM =
            Rules.<Item>of().check("quantity", i -> i.quantity() > 0, "Min", "must be 1 or more");
    static final Rules<Basket> BASKET = Rules.<Basket>of()
            .check("email", b -> b.email().contains("@"), "Email", "is no address")
            .each("items", Basket::items, ITEM);

    private static final Rules<Gift> GIFT = Rules.<Gift>of().nested("basket", Gift::basket, BASKET);

    private static List<String> broken(Result<?, Failure> result) {
        return result.unwrapErr().violations().stream()
                .map(v -> v.path() + " " + v.code())
                .toList();
    }

    @Test
    void everyViolationHasItsWholePath() {
        Gift gift = new Gift(new Basket("nobody", Arrays.asList(new Item(1), new Item(0), null)));
        assertThat(broken(GIFT.validate(gift)))
                .containsExactly("basket.email Email", "basket.items[1].quantity Min", "basket.items[2] Required");
        assertThat(GIFT.validate(gift).unwrapErr().kind()).isEqualTo(Failure.Kind.INVALID);
    }

    @Test
    void absentPartsAreSkippedButAnAbsentValueIsNot() {
        assertThat(GIFT.validate(new Gift(null))).isEqualTo(Result.ok(new Gift(null)));
        assertThat(BASKET.validate(new Basket("a@b", null)).isOk()).isTrue();
        assertThat(broken(GIFT.validate(null))).containsExactly(" Required");
    }

    @Test
    void anEmptyPathMeansTheValueItself() {
        Rules<Integer> even = Rules.<Integer>of().check("", n -> n % 2 == 0, "Even", "must be even");
        Rules<List<Integer>> row = Rules.<List<Integer>>of().each("", list -> list, even);
        Rules<List<List<Integer>>> grid = Rules.<List<List<Integer>>>of().each("rows", list -> list, row);
        assertThat(broken(grid.validate(List.of(List.of(2), List.of(2, 3))))).containsExactly("rows[1][1] Even");
    }

    @Test
    void violationsPastTheCapAreCounted() {
        Failure failure = BASKET.validate(new Basket("a@b", Collections.nCopies(1_000_000, new Item(0))))
                .unwrapErr();

        assertThat(failure.violations()).hasSize(1000);
        assertThat(failure.violationsOmitted()).isEqualTo(999_000);
        assertThat(Failure.join(List.of(failure.at("a"), failure.at("b"))).violationsOmitted())
                .isEqualTo(1_998_000);
    }

    @Test
    void aTestThatMeetsANullIsBroken() {
        Result<Basket, Failure> result = BASKET.validate(new Basket(null, null));

        assertThat(broken(result)).containsExactly("email Email");
        assertThat(result.unwrapErr().cause()).containsInstanceOf(NullPointerException.class);
    }

    @Test
    void aNullOnTheWayToAPartBreaksRequired() {
        Result<Basket, Failure> result = Rules.<Basket>of()
                .nested("domain", basket -> basket.email().substring(1), Rules.of())
                .each("gifts", basket -> basket.items().subList(0, 1), Rules.of())
                .validate(new Basket(null, null));

        assertThat(broken(result)).containsExactly("domain Required", "gifts Required");
        assertThat(result.unwrapErr().cause()).containsInstanceOf(NullPointerException.class);
    }
}
