package dev.risky.spring;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.context.annotation.Conditional;

/**
 * Matches unless the named property is false. Boot's {@code @ConditionalOnBooleanProperty} accepts only the word
 * "true", so it would read {@code on}, {@code yes} and a typing mistake as false.
 */
@Internal
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
@Conditional(OnEnabledCondition.class)
public @interface ConditionalOnEnabled {

    /** The full name of the property. */
    String value();

    boolean matchIfMissing() default true;
}
