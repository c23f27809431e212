package dev.risky.test;

import dev.risky.Result;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.FromVariant;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.assertj.core.api.AbstractAssert;
import org.assertj.core.api.ObjectAssert;
import org.jspecify.annotations.Nullable;

/**
 * Assertions on a {@link Result}. Import {@link #assertThat} beside AssertJ's own.
 *
 * @param <T> the type of the value
 * @param <E> the type of the error
 */
public final class ResultAssert<T extends @Nullable Object, E>
        extends AbstractAssert<ResultAssert<T, E>, Result<T, E>> {
    private static final ErrorCatalogue ANNOTATED = ErrorCatalogue.ofAnnotations();

    private ResultAssert(@Nullable Result<T, E> actual) {
        super(actual, ResultAssert.class);
    }

    /** Starts assertions on a result. */
    public static <T extends @Nullable Object, E> ResultAssert<T, E> assertThat(@Nullable Result<T, E> actual) {
        return new ResultAssert<>(actual);
    }

    /** It is an Ok. The exception behind an Err becomes the cause of the failure. */
    public ResultAssert<T, E> isOk() {
        isNotNull();
        return expect(actual.isOk(), "an Ok");
    }

    /** It is an Ok whose value equals this one. */
    public ResultAssert<T, E> hasValue(@Nullable T expected) {
        isNotNull();
        return expect(
                actual.isOkAnd(value -> Objects.deepEquals(value, expected)),
                "an Ok of " + info.representation().toStringOf(expected));
    }

    /** It is an Err. */
    public ResultAssert<T, E> isErr() {
        isNotNull();
        return expect(actual.isErr(), "an Err");
    }

    /** It is an Err whose error equals this one. */
    public ResultAssert<T, E> hasError(E expected) {
        isNotNull();
        return expect(actual.isErrAnd(expected::equals), "an Err of " + expected);
    }

    /** It is an Err with this code: a {@code Failure}'s own, the one in {@code @Problem}, or the variant's name in kebab case. */
    public ResultAssert<T, E> hasErrorCode(String code) {
        isNotNull();
        return expect(
                actual.isErrAnd(error -> ANNOTATED.codeOf(error).equals(code)), "an Err with the code '" + code + "'");
    }

    /** It is an Ok; goes on with its value. */
    public ObjectAssert<T> value() {
        return inside(isOk().actual.unwrap());
    }

    /** It is an Err; goes on with its error. */
    public ObjectAssert<E> error() {
        return inside(isErr().actual.unwrapErr());
    }

    /** It is an Err of this variant, perhaps inside {@code @From} variants; goes on with that variant. */
    public <X> ObjectAssert<X> error(Class<X> variant) {
        isNotNull();
        Optional<X> found = actual.isOk()
                ? Optional.empty()
                : Stream.<Object>iterate(actual.unwrapErr(), Objects::nonNull, FromVariant::inside)
                        .filter(variant::isInstance)
                        .map(variant::cast)
                        .findFirst();
        expect(found.isPresent(), "an Err of type " + variant.getName());
        return inside(found.orElseThrow());
    }

    private <V extends @Nullable Object> ObjectAssert<V> inside(V part) {
        return new ObjectAssert<>(part).describedAs(info.description());
    }

    private ResultAssert<T, E> expect(boolean holds, String expected) {
        if (holds) {
            return this;
        }
        String found = actual.match(
                value -> "an Ok of " + info.representation().toStringOf(value),
                error -> "an Err of " + error + " with the code '" + ANNOTATED.codeOf(error) + "'");
        AssertionError failure = failure("Expected %s, but it is %s", expected, found);
        if (actual.isErr()) {
            ANNOTATED.causeOf(actual.unwrapErr()).ifPresent(failure::initCause);
        }
        throw failure;
    }
}
