package dev.risky.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the variant of a sealed or enum error type that a {@link Risky} method gives for an exception. The variant has
 * a constructor that takes just the exception; or it takes nothing or is an enum constant, and {@link #value} names
 * the exception.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.FIELD})
public @interface Catches {

    /** The exceptions to catch, subclasses included; by default, the one that the constructor takes. */
    Class<? extends Exception>[] value() default {};
}
