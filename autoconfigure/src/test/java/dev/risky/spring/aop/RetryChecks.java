package dev.risky.spring.aop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;

/** What must hold for every retry library: it sits inside {@code @Risky}, and outside the transaction. */
public final class RetryChecks {

    private RetryChecks() {}

    public static void assertRetriesFaults(
            App app, Function<Supplier<Result<String, Failure>>, Result<String, Failure>> threeTries) {
        Ledger ledger = app.bean(Ledger.class);
        Result<String, Failure> down = Result.err(Failure.unavailable("down"));
        AtomicInteger tries = new AtomicInteger();

        assertThat(threeTries.apply(() -> {
                    ledger.write("try " + tries.incrementAndGet());
                    return tries.get() < 3 ? down : Result.ok("third");
                }))
                .isEqualTo(Result.ok("third"));
        assertThat(ledger.stored()).containsExactly("try 3");

        tries.set(0);
        assertThat(threeTries.apply(() -> Result.ok(tries.incrementAndGet() + down.orReturn())))
                .isSameAs(down);
        assertThat(tries).hasValue(3);

        tries.set(0);
        assertThat(threeTries.apply(() -> Result.err(Failure.conflict("try " + tries.incrementAndGet()))))
                .isEqualTo(Result.err(Failure.conflict("try 1")));
        assertThat(app.count("risky.calls")).isEqualTo(3);
    }

    public static void assertRetriesInside(
            App app, Function<Supplier<Result<String, Failure>>, Result<String, Failure>> threeTries) {
        Ledger ledger = app.bean(Ledger.class);
        AtomicInteger tries = new AtomicInteger();
        Result<String, Failure> third = threeTries.apply(() -> {
            ledger.write("try " + tries.incrementAndGet());
            return Result.ok(String.valueOf(1 / (tries.get() / 3)));
        });
        assertThat(third.isOk()).isTrue();
        assertThat(ledger.stored()).containsExactly("try 3");

        tries.set(0);
        assertThat(threeTries
                        .apply(() -> Result.ok(List.<String>of().get(tries.incrementAndGet())))
                        .unwrapErr()
                        .cause())
                .containsInstanceOf(IndexOutOfBoundsException.class);
        assertThat(tries).hasValue(3);

        tries.set(0);
        assertThat(threeTries.apply(
                        () -> Result.ok(Result.<String, Failure>err(Failure.conflict("try " + tries.incrementAndGet()))
                                .orReturn())))
                .isEqualTo(Result.err(Failure.conflict("try 1")));
        assertThat(app.count("risky.calls")).isEqualTo(3);
    }
}
