package dev.risky.spring.scale;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Compiled;
import dev.risky.spring.problem.CarriedErrors;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.validation.ViolationPaths;
import io.micrometer.core.instrument.MeterRegistry;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.beans.BeanUtils;

class LimitsTest {

    static class Orders {
        @Risky
        public Result<String, Failure> place() {
            return Result.err(Failure.timeout("Late"));
        }
    }

    @Test
    void onlySoManySeriesExistBeforeTheirFirstUse() {
        try (App app = App.start(Orders.class, App.Metered.class, "risky.metrics.max-initial-series=3")) {
            assertThat(app.bean(MeterRegistry.class).find("risky.calls").counters())
                    .hasSize(3);

            assertThat(app.bean(Orders.class).place().isErr()).isTrue();

            assertThat(app.count("risky.calls", "error", "timeout")).isEqualTo(1);
        }
    }

    @Test
    void aPathOfOpeningBracketsIsOneStep() {
        assertThat(ViolationPaths.parse("[".repeat(60_000))).hasSize(1);
    }

    /** There are more than 10^12 paths from the top layer to the bottom one, so a walk of each would never end. */
    @Test
    void layersThatEachWrapTheTwoBelowAreWalkedByType(@TempDir Path folder) throws Exception {
        StringBuilder source = new StringBuilder(
                "import dev.risky.annotation.*; @Problem(status = 404) record L0() {} @Problem(status = 409) record L1() {}");
        for (int layer = 2; layer <= 60; layer++) {
            source.append(
                    "sealed interface L%d { @From record A(L%d e) implements L%1$d {} @From record B(L%d e) implements L%1$d {} }"
                            .formatted(layer, layer - 1, layer - 2));
        }
        try (var loader = Compiled.in(folder, "Layers", source.toString());
                App app = App.start()) {
            Class<?> top = loader.loadClass("L60");
            ErrException bottom =
                    new ErrException("", new Result.Err<>(BeanUtils.instantiateClass(loader.loadClass("L0"))), null);

            assertThat(app.bean(ErrorCatalogue.class).reachableVariantsOf(top).variants())
                    .extracting(ErrorVariant::status)
                    .containsExactlyInAnyOrder(404, 409);
            assertThat(CarriedErrors.errorOfType(bottom, top))
                    .as("several paths lead there")
                    .isNull();
        }
    }
}
