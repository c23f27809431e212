package dev.risky.test;

import static dev.risky.test.ResultAssert.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ResultAssertTest {
    sealed interface Trouble {}

    record OutOfStock(int available) implements Trouble {}

    @Problem(status = 503, code = "down")
    record DiskDown(IOException cause) implements Trouble {}

    private final Result<String, Trouble> ok = Result.ok("100%");
    private final Result<String, Trouble> err = Result.err(new OutOfStock(2));

    @Test
    void whatHoldsPasses() {
        assertThat(ok).isOk().hasValue("100%").value().asString().endsWith("%");
        assertThat(err)
                .isErr()
                .hasError(new OutOfStock(2))
                .hasErrorCode("out-of-stock")
                .error()
                .isNotNull();
        assertThat(err).error(OutOfStock.class).returns(2, OutOfStock::available);
        assertThat(Result.ok()).hasValue(null);
        assertThat(Result.ok(new int[] {1})).hasValue(new int[] {1});
        assertThat(Result.err(Failure.conflict("No").withCode("taken"))).hasErrorCode("taken");
    }

    @Test
    void eachFailureShowsWhatWasThere() {
        List<Consumer<ResultAssert<String, Trouble>>> wrongForBoth = List.of(
                result -> result.hasValue("other"),
                result -> result.hasError(new OutOfStock(3)),
                result -> result.hasErrorCode("down"),
                result -> result.error(DiskDown.class),
                result -> result.isOk().isErr(),
                result -> result.value().isEqualTo(result.error()));
        for (Consumer<ResultAssert<String, Trouble>> wrong : wrongForBoth) {
            assertThatThrownBy(() -> wrong.accept(assertThat(ok).as("order")))
                    .isInstanceOf(AssertionError.class)
                    .hasMessageStartingWith("[order] Expected")
                    .hasMessageEndingWith("but it is an Ok of \"100%%\"".formatted());
            assertThatThrownBy(() -> wrong.accept(assertThat(err)))
                    .hasMessageEndingWith("an Err of OutOfStock[available=2] with the code 'out-of-stock'");
            assertThatThrownBy(() -> wrong.accept(assertThat(null))).isInstanceOf(AssertionError.class);
        }
    }

    @Test
    void anUnexpectedErrBringsItsCause() {
        IOException cause = new IOException();
        assertThatThrownBy(() -> assertThat(Result.err(new DiskDown(cause))).isOk())
                .hasMessageContaining("'down'")
                .hasCause(cause);
    }
}
