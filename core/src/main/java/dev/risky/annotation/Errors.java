package dev.risky.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Names the error type of a request handler that must declare a plain return type, such as one from a generated interface.
 * The handler ends with {@code unwrap()}. The start-up check, OpenAPI and the error contract then treat it as a handler
 * that returns a Result with this error type.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Errors {

    /** The error type. */
    Class<?> value();
}
