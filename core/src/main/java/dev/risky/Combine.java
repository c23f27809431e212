package dev.risky;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Makes one value from two to five results of different types. {@code all} gives the first error, and {@code gather}
 * every error, in the order of the arguments.
 *
 * <pre>{@code
 * Combine.all(Parse.toInt("3"), Parse.toDate("2026-01-31"), (n, day) -> day.plusDays(n)); // Ok[value=2026-02-03]
 * Combine.gather(Parse.toInt("x"), Parse.toDate("y"), (n, day) -> day.plusDays(n)).unwrapErr().size(); // 2
 * }</pre>
 */
@CheckReturnValue
public final class Combine {
    /** A function of three values. */
    @FunctionalInterface
    public interface Function3<
            A extends @Nullable Object,
            B extends @Nullable Object,
            C extends @Nullable Object,
            R extends @Nullable Object> {
        /** Makes one value of them. */
        R apply(A a, B b, C c);
    }

    /** A function of four values. */
    @FunctionalInterface
    public interface Function4<
            A extends @Nullable Object,
            B extends @Nullable Object,
            C extends @Nullable Object,
            D extends @Nullable Object,
            R extends @Nullable Object> {
        /** Makes one value of them. */
        R apply(A a, B b, C c, D d);
    }

    /** A function of five values. */
    @FunctionalInterface
    public interface Function5<
            A extends @Nullable Object,
            B extends @Nullable Object,
            C extends @Nullable Object,
            D extends @Nullable Object,
            F extends @Nullable Object,
            R extends @Nullable Object> {
        /** Makes one value of them. */
        R apply(A a, B b, C c, D d, F f);
    }

    private Combine() {}

    /** One value from two, or the first error. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object, E>
            Result<R, E> all(
                    Result<A, ? extends E> a,
                    Result<B, ? extends E> b,
                    BiFunction<? super A, ? super B, ? extends R> combine) {
        return Results.<@Nullable Object, E>all(listOf(a, b)).map(values -> combine.apply(a.unwrap(), b.unwrap()));
    }

    /** One value from three, or the first error. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    R extends @Nullable Object,
                    E>
            Result<R, E> all(
                    Result<A, ? extends E> a,
                    Result<B, ? extends E> b,
                    Result<C, ? extends E> c,
                    Function3<? super A, ? super B, ? super C, ? extends R> combine) {
        return Results.<@Nullable Object, E>all(listOf(a, b, c))
                .map(values -> combine.apply(a.unwrap(), b.unwrap(), c.unwrap()));
    }

    /** One value from four, or the first error. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    R extends @Nullable Object,
                    E>
            Result<R, E> all(
                    Result<A, ? extends E> a,
                    Result<B, ? extends E> b,
                    Result<C, ? extends E> c,
                    Result<D, ? extends E> d,
                    Function4<? super A, ? super B, ? super C, ? super D, ? extends R> combine) {
        return Results.<@Nullable Object, E>all(listOf(a, b, c, d))
                .map(values -> combine.apply(a.unwrap(), b.unwrap(), c.unwrap(), d.unwrap()));
    }

    /** One value from five, or the first error. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    F extends @Nullable Object,
                    R extends @Nullable Object,
                    E>
            Result<R, E> all(
                    Result<A, ? extends E> a,
                    Result<B, ? extends E> b,
                    Result<C, ? extends E> c,
                    Result<D, ? extends E> d,
                    Result<F, ? extends E> f,
                    Function5<? super A, ? super B, ? super C, ? super D, ? super F, ? extends R> combine) {
        return Results.<@Nullable Object, E>all(listOf(a, b, c, d, f))
                .map(values -> combine.apply(a.unwrap(), b.unwrap(), c.unwrap(), d.unwrap(), f.unwrap()));
    }

    /** One value from two, or every error. */
    public static <A extends @Nullable Object, B extends @Nullable Object, R extends @Nullable Object, E>
            Result<R, List<E>> gather(
                    Result<A, ? extends E> a,
                    Result<B, ? extends E> b,
                    BiFunction<? super A, ? super B, ? extends R> combine) {
        return Results.<@Nullable Object, E>gather(listOf(a, b)).map(values -> combine.apply(a.unwrap(), b.unwrap()));
    }

    /** One value from three, or every error. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    R extends @Nullable Object,
                    E>
            Result<R, List<E>> gather(
                    Result<A, ? extends E> a,
                    Result<B, ? extends E> b,
                    Result<C, ? extends E> c,
                    Function3<? super A, ? super B, ? super C, ? extends R> combine) {
        return Results.<@Nullable Object, E>gather(listOf(a, b, c))
                .map(values -> combine.apply(a.unwrap(), b.unwrap(), c.unwrap()));
    }

    /** One value from four, or every error. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    R extends @Nullable Object,
                    E>
            Result<R, List<E>> gather(
                    Result<A, ? extends E> a,
                    Result<B, ? extends E> b,
                    Result<C, ? extends E> c,
                    Result<D, ? extends E> d,
                    Function4<? super A, ? super B, ? super C, ? super D, ? extends R> combine) {
        return Results.<@Nullable Object, E>gather(listOf(a, b, c, d))
                .map(values -> combine.apply(a.unwrap(), b.unwrap(), c.unwrap(), d.unwrap()));
    }

    /** One value from five, or every error. */
    public static <
                    A extends @Nullable Object,
                    B extends @Nullable Object,
                    C extends @Nullable Object,
                    D extends @Nullable Object,
                    F extends @Nullable Object,
                    R extends @Nullable Object,
                    E>
            Result<R, List<E>> gather(
                    Result<A, ? extends E> a,
                    Result<B, ? extends E> b,
                    Result<C, ? extends E> c,
                    Result<D, ? extends E> d,
                    Result<F, ? extends E> f,
                    Function5<? super A, ? super B, ? super C, ? super D, ? super F, ? extends R> combine) {
        return Results.<@Nullable Object, E>gather(listOf(a, b, c, d, f))
                .map(values -> combine.apply(a.unwrap(), b.unwrap(), c.unwrap(), d.unwrap(), f.unwrap()));
    }

    /** Refuses a null in any place, even after an Err. */
    @SafeVarargs
    private static <R extends Result<?, ?>> List<R> listOf(R... results) {
        List<R> all = new ArrayList<>(results.length);
        for (R result : results) {
            all.add(Results.present(result));
        }
        return all;
    }
}
