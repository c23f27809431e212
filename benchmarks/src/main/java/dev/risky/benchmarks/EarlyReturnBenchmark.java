package dev.risky.benchmarks;

import dev.risky.Result;
import dev.risky.annotation.Risky;
import java.util.function.Supplier;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;

/** Leaving by {@code orReturn()} or by a new exception, with 100 frames on the stack. */
@State(Scope.Benchmark)
public class EarlyReturnBenchmark {
    private static final int FRAMES = 100;
    private static final Result<String, StockError> ERR = Result.err(new StockError.Unavailable());

    @Risky
    static class Stock {
        public Result<String, StockError> returnEarly() {
            return Result.ok(ERR.orReturn());
        }

        public Result<String, StockError> throwNew() {
            throw new IllegalStateException("Unavailable");
        }

        public Result<String, StockError> returnEarlyFromBelow() {
            return Result.ok(below(FRAMES, ERR::orReturn));
        }

        @SuppressWarnings("risky:self-call") // Only the outer call is to be converted.
        public Result<String, StockError> throwNewFromBelow() {
            return below(FRAMES, this::throwNew);
        }
    }

    private final ConfigurableApplicationContext context = Apps.start(WebApplicationType.NONE, Stock.class);
    private final Stock stock = context.getBean(Stock.class);

    private static <T> T below(int frames, Supplier<T> bottom) {
        return frames == 0 ? bottom.get() : below(frames - 1, bottom);
    }

    @TearDown
    public void close() {
        context.close();
    }

    /** The usual case: the {@code @Risky} method lies 100 frames deep, as it would below a server. */
    @Benchmark
    public Object deepOrReturn() {
        return below(FRAMES, stock::returnEarly);
    }

    @Benchmark
    public Object deepThrow() {
        return below(FRAMES, stock::throwNew);
    }

    /** The cheapest that an exception can be: no proxy, no conversion, and caught where it is thrown. */
    @Benchmark
    public Object deepThrowAlone() {
        return below(FRAMES, () -> {
            try {
                throw new IllegalStateException("Unavailable");
            } catch (IllegalStateException caught) {
                return caught;
            }
        });
    }

    /** The hard case: the 100 frames lie inside the {@code @Risky} method, and must all be unwound. */
    @Benchmark
    public Object unwindOrReturn() {
        return stock.returnEarlyFromBelow();
    }

    @Benchmark
    public Object unwindThrow() {
        return stock.throwNewFromBelow();
    }
}
