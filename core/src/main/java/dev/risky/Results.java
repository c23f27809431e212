package dev.risky;

import static java.util.Objects.requireNonNull;

import dev.risky.Tally.Wanted;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collector;
import org.jspecify.annotations.Nullable;

/** Makes one result of many. Order is kept, time is linear, and the lists returned cannot be changed. */
@CheckReturnValue
public final class Results {
    /**
     * The two sides of many results.
     *
     * @param values the value of each Ok
     * @param errors the error of each Err
     */
    public record Partition<T extends @Nullable Object, E>(List<T> values, List<E> errors) {}

    private Results() {}

    /**
     * All the values, or the first error.
     *
     * <pre>{@code
     * Results.all(List.of(Result.ok(1), Result.err("a"), Result.err("b"))); // Err[error=a]
     * }</pre>
     */
    public static <T extends @Nullable Object, E> Result<List<T>, E> all(
            Iterable<? extends Result<? extends T, ? extends E>> results) {
        return traverse(results, result -> result);
    }

    /**
     * Runs a step on each input until one gives an Err.
     *
     * <pre>{@code
     * Results.traverse(List.of("1", "2"), Parse::toInt); // Ok[value=[1, 2]]
     * }</pre>
     */
    public static <A extends @Nullable Object, T extends @Nullable Object, E> Result<List<T>, E> traverse(
            Iterable<? extends A> inputs, Function<? super A, ? extends Result<? extends T, ? extends E>> step) {
        List<T> values = new ArrayList<>();
        for (A input : inputs) {
            Result<? extends T, ? extends E> result = present(step.apply(input));
            if (result.isErr()) {
                return Result.err(result.unwrapErr());
            }
            values.add(result.unwrap());
        }
        return Result.ok(Collections.unmodifiableList(values));
    }

    /**
     * All the values, or every error.
     *
     * <pre>{@code
     * Results.gather(List.of(Result.ok(1), Result.err("a"), Result.err("b"))); // Err[error=[a, b]]
     * }</pre>
     */
    public static <T extends @Nullable Object, E> Result<List<T>, List<E>> gather(
            Iterable<? extends Result<? extends T, ? extends E>> results) {
        return gathered(tally(results, Wanted.ALL_OR_EVERY_ERROR));
    }

    /**
     * The first Ok, or every error. No results at all give an Err of an empty list.
     *
     * <pre>{@code
     * Results.firstOk(List.of(Result.err("a"), Result.ok(1), Result.ok(2))); // Ok[value=1]
     * }</pre>
     */
    public static <T extends @Nullable Object, E> Result<T, List<E>> firstOk(
            Iterable<? extends Result<? extends T, ? extends E>> results) {
        List<E> errors = new ArrayList<>();
        for (Result<? extends T, ? extends E> result : results) {
            if (present(result).isOk()) {
                return Result.ok(result.unwrap());
            }
            errors.add(result.unwrapErr());
        }
        return Result.err(Collections.unmodifiableList(errors));
    }

    /**
     * Every value and every error.
     *
     * <pre>{@code
     * Results.partition(List.of(Result.ok(1), Result.err("a"))); // Partition[values=[1], errors=[a]]
     * }</pre>
     */
    public static <T extends @Nullable Object, E> Partition<T, E> partition(
            Iterable<? extends Result<? extends T, ? extends E>> results) {
        return tally(results, Wanted.BOTH_SIDES);
    }

    /**
     * {@link #all} as a collector. A collector cannot stop its stream: to stop at an Err, use {@link #traverse}.
     *
     * <pre>{@code
     * Stream.of("1", "2").map(Parse::toInt).collect(Results.toAll()); // Ok[value=[1, 2]]
     * }</pre>
     */
    public static <T extends @Nullable Object, E> Collector<Result<T, E>, ?, Result<List<T>, E>> toAll() {
        return collecting(
                Wanted.ALL_OR_FIRST_ERROR,
                (Partition<T, E> sides) -> gathered(sides).mapErr(errors -> errors.get(0)));
    }

    /**
     * {@link #gather} as a collector.
     *
     * <pre>{@code
     * Stream.of("x", "2", "y").map(Parse::toInt).collect(Results.toGathered()).unwrapErr().size(); // 2
     * }</pre>
     */
    public static <T extends @Nullable Object, E> Collector<Result<T, E>, ?, Result<List<T>, List<E>>> toGathered() {
        return collecting(Wanted.ALL_OR_EVERY_ERROR, Results::gathered);
    }

    /**
     * {@link #firstOk} as a collector.
     *
     * <pre>{@code
     * Stream.of("x", "2").map(Parse::toInt).collect(Results.toFirstOk()); // Ok[value=2]
     * }</pre>
     */
    public static <T extends @Nullable Object, E> Collector<Result<T, E>, ?, Result<T, List<E>>> toFirstOk() {
        return collecting(
                Wanted.FIRST_OR_EVERY_ERROR,
                (Partition<T, E> sides) -> sides.values().isEmpty()
                        ? Result.err(sides.errors())
                        : Result.ok(sides.values().get(0)));
    }

    /**
     * {@link #partition} as a collector.
     *
     * <pre>{@code
     * Stream.of("x", "2").map(Parse::toInt).collect(Results.toPartition()).values(); // [2]
     * }</pre>
     */
    public static <T extends @Nullable Object, E> Collector<Result<T, E>, ?, Partition<T, E>> toPartition() {
        return collecting(Wanted.BOTH_SIDES, (Partition<T, E> sides) -> sides);
    }

    /** For a result that came from the caller's code. */
    static <R extends Result<?, ?>> R present(@Nullable R result) {
        return requireNonNull(result, "Expected a Result, but got null. Use Result.ok or Result.err.");
    }

    private static <T extends @Nullable Object, E> Result<List<T>, List<E>> gathered(Partition<T, E> sides) {
        return sides.errors().isEmpty() ? Result.ok(sides.values()) : Result.err(sides.errors());
    }

    private static <T extends @Nullable Object, E> Partition<T, E> tally(
            Iterable<? extends Result<? extends T, ? extends E>> results, Wanted wanted) {
        Tally<T, E> tally = new Tally<>(wanted);
        results.forEach(tally::add);
        return tally.sides();
    }

    private static <T extends @Nullable Object, E, R> Collector<Result<T, E>, ?, R> collecting(
            Wanted wanted, Function<Partition<T, E>, R> finish) {
        return Collector.<Result<T, E>, Tally<T, E>, R>of(
                () -> new Tally<>(wanted), Tally::add, Tally::then, tally -> finish.apply(tally.sides()));
    }
}
