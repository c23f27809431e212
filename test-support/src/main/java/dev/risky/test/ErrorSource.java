package dev.risky.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.junit.jupiter.params.provider.ArgumentsSource;

/**
 * Runs a {@code @ParameterizedTest} once for each variant of the error type that its first parameter has. The variants
 * include enum constants, those inside a {@code @From} variant, and each kind of {@code Failure}.
 *
 * <pre>
 * &#64;ParameterizedTest
 * &#64;ErrorSource
 * void everyErrorHasAMessage(OrderError error) {
 *     assertThat(messages.of(error)).isNotBlank();
 * }
 * </pre>
 *
 * @see Sample
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@ArgumentsSource(ErrorArgumentsProvider.class)
public @interface ErrorSource {}
