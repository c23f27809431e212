package dev.risky;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonValue;
import java.io.Serializable;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.NonNull;
import org.jspecify.annotations.NullUnmarked;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of work that can fail: an {@link Ok} with a value, or an {@link Err} with an error. An error is never
 * null; a value may be. A result is serialisable when what it holds is.
 *
 * <pre>{@code
 * Result<Integer, String> port = Result.attempt(() -> Integer.parseInt("8080"), e -> "not a number");
 * port.filter(p -> p > 1023, p -> "reserved").map(p -> "localhost:" + p); // Ok[value=localhost:8080]
 * }</pre>
 *
 * @param <T> the type of the value
 * @param <E> the type of the error
 */
public sealed interface Result<T extends @Nullable Object, E> extends Serializable {

    /**
     * A success.
     *
     * @param value the value, which may be null
     */
    record Ok<T extends @Nullable Object, E>(T value) implements Result<T, E> {}

    /**
     * A failure.
     *
     * @param error the error
     */
    record Err<T extends @Nullable Object, E>(E error) implements Result<T, E> {
        /** Refuses a null error. */
        public Err {
            requireNonNull(error, "An Err needs an error, but got null. Pass a value that says what went wrong.");
        }

        @JsonValue
        @SuppressWarnings("UnusedMethod") // Jackson calls it, unless the mapper has a serializer for this type.
        private Object refuseDefaultJson() {
            throw MissingJacksonModule.exception("an Err");
        }
    }

    /**
     * A success with a value.
     *
     * <pre>{@code
     * Result.ok(2); // Ok[value=2]
     * }</pre>
     */
    @CheckReturnValue
    static <T extends @Nullable Object, E> Result<T, E> ok(T value) {
        return new Ok<>(value);
    }

    /**
     * A success with nothing to return.
     *
     * <pre>{@code
     * Result<Void, String> done = Result.ok();
     * done.isOk(); // true
     * }</pre>
     */
    @CheckReturnValue
    @NullUnmarked // Null is the only value of Void, and Kotlin would check a marked one for it.
    static <E> Result<Void, E> ok() {
        return new Ok<>(null);
    }

    /**
     * A failure.
     *
     * <pre>{@code
     * Result.err("sold out"); // Err[error=sold out]
     * }</pre>
     */
    @CheckReturnValue
    static <T extends @Nullable Object, E> Result<T, E> err(E error) {
        return new Err<>(error);
    }

    /**
     * Runs code that throws, and keeps the exception as the error. An {@link Error} and an early return pass through,
     * and an interrupted thread keeps its flag.
     *
     * <pre>{@code
     * Result.attempt(() -> Integer.parseInt("two")).isErr(); // true
     * }</pre>
     */
    @CheckReturnValue
    static <T extends @Nullable Object> Result<T, Exception> attempt(Callable<? extends T> body) {
        return attempt(body, exception -> exception);
    }

    /**
     * As {@link #attempt(Callable)}, with an error made from the exception.
     *
     * <pre>{@code
     * Result.attempt(() -> Integer.parseInt("two"), e -> "not a number"); // Err[error=not a number]
     * }</pre>
     */
    @CheckReturnValue
    static <T extends @Nullable Object, E> Result<T, E> attempt(
            Callable<? extends T> body, Function<? super Exception, ? extends E> toError) {
        requireNonNull(body, "body");
        try {
            return ok(body.call());
        } catch (EarlyReturn earlyReturn) {
            throw earlyReturn;
        } catch (Exception exception) {
            if (exception instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            return err(toError.apply(exception));
        }
    }

    /**
     * The optional's value, or the supplied error when it is empty.
     *
     * <pre>{@code
     * Result.ofOptional(Optional.empty(), () -> "not found"); // Err[error=not found]
     * }</pre>
     */
    @CheckReturnValue
    static <T, E> Result<T, E> ofOptional(Optional<? extends T> optional, Supplier<? extends E> error) {
        return optional.isPresent() ? ok(optional.get()) : err(error.get());
    }

    /**
     * The value, or the supplied error when it is null.
     *
     * <pre>{@code
     * Result.ofNullable(Map.of("a", 1).get("b"), () -> "no such key"); // Err[error=no such key]
     * }</pre>
     */
    @CheckReturnValue
    static <T, E> Result<T, E> ofNullable(@Nullable T value, Supplier<? extends E> error) {
        return value != null ? ok(value) : err(error.get());
    }

    /**
     * Runs a block that ends at the first Err it asks its {@link Scope} for. Unlike {@link #orReturn()} this needs no
     * proxy, and the compiler checks the type of each error.
     *
     * <pre>{@code
     * Result<Integer, String> a = Result.ok(1), b = Result.err("no b");
     * Result<Integer, String> sum = Result.scope(s -> s.get(a) + s.get(b));
     * sum.unwrapErr(); // no b
     * }</pre>
     */
    @CheckReturnValue
    static <T extends @Nullable Object, E> Result<T, E> scope(Function<? super Scope<E>, ? extends T> block) {
        return new Scope<E>().run(block);
    }

    /**
     * Removes one level of nesting.
     *
     * <pre>{@code
     * Result.flatten(Result.ok(Result.err("inner"))); // Err[error=inner]
     * }</pre>
     */
    @CheckReturnValue
    static <T extends @Nullable Object, E> Result<T, E> flatten(
            Result<? extends Result<? extends T, ? extends E>, ? extends E> nested) {
        return nested.isOk() ? retype(nested.unwrap()) : retype(nested);
    }

    /**
     * Whether this is an Ok.
     *
     * <pre>{@code
     * Result.ok(2).isOk(); // true
     * }</pre>
     */
    @CheckReturnValue
    default boolean isOk() {
        return this instanceof Ok;
    }

    /**
     * Whether this is an Err.
     *
     * <pre>{@code
     * Result.ok(2).isErr(); // false
     * }</pre>
     */
    @CheckReturnValue
    default boolean isErr() {
        return this instanceof Err;
    }

    /**
     * Whether this is an Ok whose value passes the test.
     *
     * <pre>{@code
     * Result.ok(2).isOkAnd(n -> n > 5); // false
     * }</pre>
     */
    @CheckReturnValue
    default boolean isOkAnd(Predicate<? super T> test) {
        return this instanceof Ok<T, E> ok && test.test(ok.value());
    }

    /**
     * Whether this is an Err whose error passes the test.
     *
     * <pre>{@code
     * Result.err("sold out").isErrAnd(e -> e.startsWith("sold")); // true
     * }</pre>
     */
    @CheckReturnValue
    default boolean isErrAnd(Predicate<? super E> test) {
        return this instanceof Err<T, E> err && test.test(err.error());
    }

    /**
     * Turns either side into one value.
     *
     * <pre>{@code
     * Result.ok(2).match(n -> "got " + n, e -> "failed: " + e); // got 2
     * }</pre>
     */
    default <R extends @Nullable Object> R match(
            Function<? super T, ? extends R> onOk, Function<? super E, ? extends R> onErr) {
        return this instanceof Ok<T, E> ok ? onOk.apply(ok.value()) : onErr.apply(unwrapErr());
    }

    /**
     * Changes the value of an Ok.
     *
     * <pre>{@code
     * Result.ok(2).map(n -> n * 10); // Ok[value=20]
     * }</pre>
     */
    @CheckReturnValue
    default <U extends @Nullable Object> Result<U, E> map(Function<? super T, ? extends U> change) {
        return this instanceof Ok<T, E> ok ? ok(change.apply(ok.value())) : retype(this);
    }

    /**
     * Changes the error of an Err.
     *
     * <pre>{@code
     * Result.err("sold out").mapErr(String::length); // Err[error=8]
     * }</pre>
     */
    @CheckReturnValue
    default <F> Result<T, F> mapErr(Function<? super E, ? extends F> change) {
        return this instanceof Err<T, E> err ? err(change.apply(err.error())) : retype(this);
    }

    /**
     * Goes on from an Ok with a step that can fail.
     *
     * <pre>{@code
     * Result.ok(2).andThen(n -> Result.err("only " + n)); // Err[error=only 2]
     * }</pre>
     */
    @CheckReturnValue
    default <U extends @Nullable Object> Result<U, E> andThen(
            Function<? super T, ? extends Result<? extends U, ? extends E>> next) {
        return this instanceof Ok<T, E> ok ? retype(next.apply(ok.value())) : retype(this);
    }

    /**
     * The other result if this is an Ok, or else this Err.
     *
     * <pre>{@code
     * Result.ok(2).and(Result.ok("next")); // Ok[value=next]
     * }</pre>
     */
    @CheckReturnValue
    default <U extends @Nullable Object> Result<U, E> and(Result<? extends U, ? extends E> other) {
        return isOk() ? retype(other) : retype(this);
    }

    /**
     * This Ok, or else the other result.
     *
     * <pre>{@code
     * Result.err("sold out").or(Result.ok(0)); // Ok[value=0]
     * }</pre>
     */
    @CheckReturnValue
    default <F> Result<T, F> or(Result<? extends T, ? extends F> other) {
        return isOk() ? retype(this) : retype(other);
    }

    /**
     * Goes on from an Err with a fallback that can fail.
     *
     * <pre>{@code
     * Result.err("sold out").orElse(e -> Result.ok(e.length())); // Ok[value=8]
     * }</pre>
     */
    @CheckReturnValue
    default <F> Result<T, F> orElse(Function<? super E, ? extends Result<? extends T, ? extends F>> fallback) {
        return this instanceof Err<T, E> err ? retype(fallback.apply(err.error())) : retype(this);
    }

    /**
     * Turns an Ok whose value fails the test into an Err.
     *
     * <pre>{@code
     * Result.ok(2).filter(n -> n > 5, n -> n + " is too small"); // Err[error=2 is too small]
     * }</pre>
     */
    @CheckReturnValue
    default Result<T, E> filter(Predicate<? super T> test, Function<? super T, ? extends E> toError) {
        return this instanceof Ok<T, E> ok && !test.test(ok.value()) ? err(toError.apply(ok.value())) : this;
    }

    /**
     * Makes the value the error, and the error the value.
     *
     * <pre>{@code
     * Result.ok(2).swap(); // Err[error=2]
     * }</pre>
     *
     * @throws NullPointerException for an Ok of null, since an error is never null
     */
    @CheckReturnValue
    default Result<E, @NonNull T> swap() {
        return this instanceof Ok<T, E> ok ? err(ok.value()) : ok(unwrapErr());
    }

    /**
     * Turns any Err into an Ok.
     *
     * <pre>{@code
     * Result.err("sold out").recover(e -> 0); // Ok[value=0]
     * }</pre>
     */
    @CheckReturnValue
    default Result<T, E> recover(Function<? super E, ? extends T> toValue) {
        return this instanceof Err<T, E> err ? ok(toValue.apply(err.error())) : this;
    }

    /**
     * Turns an Err of one variant into an Ok, and leaves other errors alone.
     *
     * <pre>{@code
     * Result<Integer, Exception> count = Result.attempt(() -> Integer.parseInt("two"));
     * count.recover(NumberFormatException.class, e -> 0); // Ok[value=0]
     * }</pre>
     */
    @CheckReturnValue
    default <X extends E> Result<T, E> recover(Class<X> variant, Function<? super X, ? extends T> toValue) {
        return this instanceof Err<T, E> err && variant.isInstance(err.error())
                ? ok(toValue.apply(variant.cast(err.error())))
                : this;
    }

    /**
     * Shows the value of an Ok to an action, and returns this result.
     *
     * <pre>{@code
     * List<Integer> seen = new ArrayList<>();
     * Result.ok(2).tap(seen::add); // Ok[value=2]
     * seen.size(); // 1
     * }</pre>
     */
    default Result<T, E> tap(Consumer<? super T> action) {
        if (this instanceof Ok<T, E> ok) {
            action.accept(ok.value());
        }
        return this;
    }

    /**
     * Shows the error of an Err to an action, and returns this result.
     *
     * <pre>{@code
     * List<String> seen = new ArrayList<>();
     * Result.err("sold out").tapErr(seen::add); // Err[error=sold out]
     * seen.size(); // 1
     * }</pre>
     */
    default Result<T, E> tapErr(Consumer<? super E> action) {
        if (this instanceof Err<T, E> err) {
            action.accept(err.error());
        }
        return this;
    }

    /**
     * The value of a result that must be an Ok.
     *
     * <pre>{@code
     * Result.ok(2).unwrap(); // 2
     * }</pre>
     *
     * @throws ErrException for an Err
     */
    default T unwrap() {
        return expect("unwrap() was called on an Err");
    }

    /**
     * The error of a result that must be an Err.
     *
     * <pre>{@code
     * Result.err("sold out").unwrapErr(); // sold out
     * }</pre>
     *
     * @throws NoSuchElementException for an Ok
     */
    default E unwrapErr() {
        if (this instanceof Err<T, E> err) {
            return err.error();
        }
        throw new NoSuchElementException("unwrapErr() was called on an Ok. Ask isErr() first, or use match().");
    }

    /**
     * As {@link #unwrap()}, with a message that says why an Ok was expected.
     *
     * <pre>{@code
     * Result.ok(2).expect("the default port is valid"); // 2
     * }</pre>
     *
     * @throws ErrException for an Err
     */
    default T expect(String message) {
        if (this instanceof Ok<T, E> ok) {
            return ok.value();
        }
        throw new ErrException(message, (Err<T, E>) this);
    }

    /**
     * The value, or the fallback for an Err.
     *
     * <pre>{@code
     * Result.err("sold out").unwrapOr(0); // 0
     * }</pre>
     */
    @CheckReturnValue
    default T unwrapOr(T fallback) {
        return this instanceof Ok<T, E> ok ? ok.value() : fallback;
    }

    /**
     * The value, or one made from the error.
     *
     * <pre>{@code
     * Result.err("sold out").unwrapOrElse(String::length); // 8
     * }</pre>
     */
    @CheckReturnValue
    default T unwrapOrElse(Function<? super E, ? extends T> toValue) {
        return this instanceof Ok<T, E> ok ? ok.value() : toValue.apply(unwrapErr());
    }

    /**
     * The value; for an Err, throws an exception made from the error.
     *
     * <pre>{@code
     * Result.<Integer, String>ok(2).orElseThrow(IllegalStateException::new); // 2
     * }</pre>
     */
    default <X extends Throwable> T orElseThrow(Function<? super E, ? extends X> toException) throws X {
        if (this instanceof Ok<T, E> ok) {
            return ok.value();
        }
        throw toException.apply(unwrapErr());
    }

    /**
     * The value; for an Err, leaves the enclosing {@code @Risky} method, which returns that Err. The compiler cannot
     * check that the error fits that method: {@link #scope} can.
     *
     * <pre>{@code
     * int reserved = Result.ok(2).orReturn();
     * String.valueOf(reserved); // 2
     * }</pre>
     *
     * @throws EarlyReturn for an Err; do not catch it
     */
    default T orReturn() {
        if (this instanceof Ok<T, E> ok) {
            return ok.value();
        }
        throw new EarlyReturn((Err<T, E>) this, null);
    }

    /**
     * The value, or empty for an Err and for an Ok of null.
     *
     * <pre>{@code
     * Result.err("sold out").toOptional(); // Optional.empty
     * }</pre>
     */
    @CheckReturnValue
    default Optional<@NonNull T> toOptional() {
        return this instanceof Ok<T, E> ok ? Optional.ofNullable(ok.value()) : Optional.empty();
    }

    /**
     * A stream of the value, or an empty one for an Err and for an Ok of null.
     *
     * <pre>{@code
     * Stream.of(Result.ok(1), Result.err("no"), Result.ok(3)).flatMap(Result::stream).toList(); // [1, 3]
     * }</pre>
     */
    @CheckReturnValue
    default Stream<@NonNull T> stream() {
        return toOptional().stream();
    }

    /** Safe, as a result is immutable and callers only widen a type or change the side that is absent. */
    @SuppressWarnings("unchecked")
    private static <T extends @Nullable Object, E> Result<T, E> retype(Result<?, ?> result) {
        return (Result<T, E>) Results.present(result);
    }
}
