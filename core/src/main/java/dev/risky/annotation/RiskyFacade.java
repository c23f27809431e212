package dev.risky.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes this interface a bean that gives Results for a bean that returns plain values and throws. Each method calls the
 * target's method of the same name, through the target's own proxy, and is {@link Risky}.
 *
 * <p>A plain value becomes an Ok, {@code void} an Ok of {@code Void}, and a future a future of a Result. A Result passes
 * through. The target's own transaction rules decide its commit.
 *
 * <p>Among overloads the most specific is called, and a default method runs as written. A missing target, or a
 * signature that does not match, fails start-up. If the facade's method is transactional itself, the target joins that
 * transaction.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface RiskyFacade {
    /** The type of the target bean. */
    Class<?> value();

    /** The name or qualifier of the target, where several beans have its type. */
    String qualifier() default "";
}
