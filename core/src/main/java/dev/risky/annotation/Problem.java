package dev.risky.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Says what an error is over HTTP: an RFC 9457 problem. It goes on a record, class, enum constant or exception; a
 * variant that has none takes that of its nearest parent type. A record's components become members of the problem,
 * except a {@code Throwable} and what Jackson is told to ignore.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD})
public @interface Problem {

    /** The HTTP status, from 400 to 599. */
    int status();

    /** The name by which clients and meters know this error; by default, the variant's name in kebab case. */
    String code() default "";

    /** A short summary; by default, the variant's name in words. */
    String title() default "";

    /** What happened this time. <code>{name}</code> stands for the component, or the accessor, of that name. */
    String detail() default "";

    /** What the error means and what a client can do about it, for OpenAPI and the problem's type page. */
    String description() default "";
}
