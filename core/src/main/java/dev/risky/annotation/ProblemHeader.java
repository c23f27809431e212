package dev.risky.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Sends a component of a {@link Problem} variant as a header of its response too. On a class or an exception, it goes
 * on a public accessor.
 *
 * <p>A {@code Duration} is sent as whole seconds, rounded up, and an instant as an HTTP date. A collection gives a value
 * for each element, and null or an empty {@code Optional} gives none. A character that is not printable ASCII is
 * percent-encoded, so no text can end the header.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.RECORD_COMPONENT, ElementType.METHOD, ElementType.PARAMETER})
public @interface ProblemHeader {

    /** The header's name, such as {@code Retry-After}. */
    String value();
}
