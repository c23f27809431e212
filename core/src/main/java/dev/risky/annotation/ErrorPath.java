package dev.risky.annotation;

import dev.risky.Tap;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Shows the error of each Err to a {@link Tap} bean: once the surrounding transaction has ended, and outside it, so
 * that what the tap writes lasts. A tap typed for one variant gets only that variant. Taps run in the order written.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Repeatable(ErrorPath.List.class)
public @interface ErrorPath {

    /** The type of the tap bean. */
    Class<? extends Tap<?>> value();

    /** Holds repeated annotations. */
    @Documented
    @Retention(RetentionPolicy.RUNTIME)
    @Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
    @interface List {

        /** The repeated annotations. */
        ErrorPath[] value();
    }
}
