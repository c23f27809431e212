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
 *
 * <p>The members are what the application's mapper writes for the record, with these differences. An exception further
 * inside is null. A getter that is no component is left out, and so is the record's own type id. Under a handler's
 * view, a member with no view is always sent. A value of a sealed type gets its own code.
 *
 * <p>A placeholder shows a plain value as it is, or masked if the mapper masks it. It shows any other value by its
 * {@code toString()} only if the mapper writes all of it, and else shows what is written. A hidden component shows
 * nothing. Where no handler is known, as in a listener's exception, every component that has a view counts as hidden.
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
