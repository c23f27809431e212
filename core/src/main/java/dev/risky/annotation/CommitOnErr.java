package dev.risky.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lets a transactional method commit although it gives an Err: a refused login that must record the attempt, say. Its
 * cache evictions then happen too.
 *
 * <p>An Err that {@link Risky} made from an exception commits too, with two exceptions that may have left half a
 * write: one that nobody foresaw ({@code Failure.unexpected}), and one that came from the database.
 *
 * <p>An exception from the database always rolls back, because PostgreSQL would turn the commit into a silent rollback.
 * So does an exception that became {@code Failure.unexpected}, and a transaction that is already rollback-only. A
 * committed Err runs the method's cache eviction, unless the key needs an Ok's value; that is logged.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface CommitOnErr {

    /** The error types that commit, subtypes included; by default, all. */
    Class<?>[] value() default {};
}
