package dev.risky;

/**
 * A bean that turns an exception into an error, for every {@code @Risky} method whose error type takes an {@code E}.
 * It should have no side effects.
 *
 * <pre>{@code
 * ExceptionTranslator<NumberFormatException, Failure> translator = e -> Failure.invalid("Expected a number");
 * translator.translate(new NumberFormatException()).status(); // 400
 * }</pre>
 *
 * @param <X> the exception it takes, subclasses included
 * @param <E> the error it gives
 */
@FunctionalInterface
public interface ExceptionTranslator<X extends Exception, E> {

    /** The error for this exception; never null. */
    E translate(X exception);
}
