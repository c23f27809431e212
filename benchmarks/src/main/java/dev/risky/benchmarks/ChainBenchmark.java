package dev.risky.benchmarks;

import dev.risky.Result;
import io.vavr.control.Either;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The same five steps on a Result and on Vavr's Either. A negative input fails at the second. */
@State(Scope.Benchmark)
public class ChainBenchmark {
    @Param({"1000", "-1000"})
    public int input;

    private static Result<Integer, String> positive(int n) {
        return n > 0 ? Result.ok(n) : Result.err("negative");
    }

    private static Either<String, Integer> positiveEither(int n) {
        return n > 0 ? Either.right(n) : Either.left("negative");
    }

    @Benchmark
    public Object result() {
        return Result.<Integer, String>ok(input)
                .map(n -> n + 1)
                .andThen(ChainBenchmark::positive)
                .map(n -> n * 3)
                .andThen(ChainBenchmark::positive)
                .map(n -> n - 2);
    }

    @Benchmark
    public Object vavr() {
        return Either.<String, Integer>right(input)
                .map(n -> n + 1)
                .flatMap(ChainBenchmark::positiveEither)
                .map(n -> n * 3)
                .flatMap(ChainBenchmark::positiveEither)
                .map(n -> n - 2);
    }
}
