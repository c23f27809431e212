package dev.risky.test;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks a static field of a test class whose value {@link ErrorSource} and {@link ErrorPathsTest} use wherever they need a
 * value of the field's type. Use it for a variant or a component that Risky cannot build.
 *
 * <pre>
 * &#64;Sample
 * static final Iban IBAN = new Iban("DE02120300000000202051");
 * </pre>
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.FIELD)
public @interface Sample {}
