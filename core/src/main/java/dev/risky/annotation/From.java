package dev.risky.annotation;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Marks the variant that wraps another layer's error. It is a record with one component, that error. Where {@code
 * orReturn()} or {@code unwrap()} meets such an error in a method of this variant's error type, it leaves wrapped, through
 * several layers if there is just one way.
 *
 * <p>With no {@link Problem} of its own, the wrapper answers and is counted as the error inside. With one, it answers as
 * itself, and the error inside goes only to the log.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface From {}
