package dev.risky.annotation;

import dev.risky.Tap;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Repeatable;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Shows the value of each Ok to a {@link Tap} bean: once the surrounding transaction has committed, and never if it
 * rolls back. Taps run in the order written.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
@Repeatable(HappyPath.List.class)
public @interface HappyPath {

    /** The type of the tap bean. */
    Class<? extends Tap<?>> value();

    /** Holds repeated annotations. */
    @Documented
    @Retention(RetentionPolicy.RUNTIME)
    @Target({ElementType.METHOD, ElementType.ANNOTATION_TYPE})
    @interface List {

        /** The repeated annotations. */
        HappyPath[] value();
    }
}
