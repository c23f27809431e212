package dev.risky;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Steps composed once and run on many inputs. It is immutable, and runs in constant stack however long it is.
 *
 * <pre>{@code
 * Pipeline<String, Integer, Failure> doubled = Pipeline.<String, Integer, Failure>of(Parse::toInt).map(n -> n * 2);
 * doubled.run("21"); // Ok[value=42]
 * doubled.map(n -> n + "0").andThen(doubled).run("1"); // Ok[value=40]
 * }</pre>
 *
 * @param <A> the type of the input
 * @param <T> the type of the value that comes out
 * @param <E> the type of the error
 */
@CheckReturnValue
public final class Pipeline<A extends @Nullable Object, T extends @Nullable Object, E> {
    /** A tree, so that composing copies nothing. */
    private sealed interface Part {}

    private record Step(Function<@Nullable Object, Result<?, ?>> function) implements Part {}

    private record Both(Part first, Part second) implements Part {}

    private final Part root;

    private Pipeline(Part root) {
        this.root = root;
    }

    /** A pipeline of one step. */
    @SuppressWarnings({"unchecked", "NullAway"}) // The signatures make each step take what the one before gives.
    public static <A extends @Nullable Object, T extends @Nullable Object, E> Pipeline<A, T, E> of(
            Function<? super A, ? extends Result<? extends T, ? extends E>> step) {
        requireNonNull(step, "step");
        return new Pipeline<>(new Step(input -> step.apply((A) input)));
    }

    /** This pipeline, then a step that can fail. */
    public <U extends @Nullable Object> Pipeline<A, U, E> andThen(
            Function<? super T, ? extends Result<? extends U, ? extends E>> step) {
        return andThen(Pipeline.<T, U, E>of(step));
    }

    /** This pipeline, then another. */
    public <U extends @Nullable Object> Pipeline<A, U, E> andThen(Pipeline<? super T, ? extends U, ? extends E> next) {
        return new Pipeline<>(new Both(root, next.root));
    }

    /** This pipeline, then a step that cannot fail. */
    public <U extends @Nullable Object> Pipeline<A, U, E> map(Function<? super T, ? extends U> change) {
        return andThen(value -> Result.<U, E>ok(change.apply(value)));
    }

    /** Runs the steps in order, until one gives an Err. */
    @SuppressWarnings("unchecked") // The last step gives a T, and every step an E.
    public Result<T, E> run(A input) {
        Result<?, ?> result = Result.ok(input);
        Deque<Part> ahead = new ArrayDeque<>();
        ahead.push(root);
        while (result.isOk() && !ahead.isEmpty()) {
            Part part = ahead.pop();
            if (part instanceof Both both) {
                ahead.push(both.second());
                ahead.push(both.first());
            } else {
                result = Results.present(((Step) part).function().apply(result.unwrap()));
            }
        }
        return (Result<T, E>) result;
    }
}
