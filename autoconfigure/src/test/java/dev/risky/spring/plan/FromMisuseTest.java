package dev.risky.spring.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import dev.risky.EarlyReturn;
import dev.risky.Result;
import dev.risky.annotation.From;
import dev.risky.annotation.Problem;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.plan.Layers.Card;
import dev.risky.spring.plan.Layers.Shelf;
import dev.risky.spring.plan.Layers.Stock;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@SuppressWarnings("risky:declaration") // The mistakes that are tested.
class FromMisuseTest {
    sealed interface Twice {
        @From
        record One(Card error) implements Twice {}

        @From
        record Other(Card error) implements Twice {}
    }

    sealed interface Hen {
        @From
        record Laid(Egg error) implements Hen {}
    }

    sealed interface Egg {
        @From
        record Hatched(Hen error) implements Egg {}
    }

    @From
    record Wide(Card error, String note) {}

    @From
    @Problem(status = 503, detail = "It was {error}")
    record Telling(Card error) {}

    @From
    record Unmapped(Card error) {}

    sealed interface Fork {
        @From
        record Left(Stock error) implements Fork {}

        @From
        record Right(Aisle error) implements Fork {}
    }

    @From
    record Aisle(Shelf error) {}

    abstract static class Handler<E> {
        @Risky
        @GetMapping("/")
        public Result<String, E> get() {
            return Result.ok(Result.<String, Shelf>err(Shelf.Alarm.FIRE).orReturn());
        }
    }

    @RestController
    static class OfTwice extends Handler<Twice> {}

    @RestController
    static class OfHen extends Handler<Hen> {}

    @RestController
    static class OfWide extends Handler<Wide> {}

    @RestController
    static class OfTelling extends Handler<Telling> {}

    @RestController
    static class OfUnmapped extends Handler<Unmapped> {}

    @RestController
    static class OfFork extends Handler<Fork> {}

    static Stream<Arguments> refused() {
        return Stream.of(
                arguments(OfTwice.class, "Twice.One and .*Twice.Other wrap .*Card. Remove @From from one"),
                arguments(OfHen.class, "a cycle: .*Laid wraps .*Hatched wraps .*Laid. Remove @From"),
                arguments(OfWide.class, "Wide has no single component.*Make it a record"),
                arguments(OfTelling.class, "Telling has .error., which names no component that a client may see"),
                arguments(OfUnmapped.class, "Card.Down has no mapping"));
    }

    @ParameterizedTest
    @MethodSource("refused")
    void startUpNamesTheFix(Class<?> handler, String message) {
        assertThat(App.refusal(() -> App.serve(handler))).containsPattern(message);
    }

    @Test
    void anErrorThatFitsTwoWrappersIsNotWrapped() {
        try (App app = App.start(OfFork.class)) {
            assertThatThrownBy(app.bean(OfFork.class)::get).isInstanceOf(EarlyReturn.class);
        }
    }
}
