package dev.risky.spring;

import org.springframework.boot.autoconfigure.condition.ConditionOutcome;
import org.springframework.boot.autoconfigure.condition.SpringBootCondition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Evaluates {@link ConditionalOnEnabled}. */
final class OnEnabledCondition extends SpringBootCondition {

    @Override
    public ConditionOutcome getMatchOutcome(ConditionContext context, AnnotatedTypeMetadata metadata) {
        MergedAnnotation<ConditionalOnEnabled> annotation =
                metadata.getAnnotations().get(ConditionalOnEnabled.class);
        String property = annotation.getString("value");
        boolean enabled =
                PropertyLookup.isEnabled(property, context.getEnvironment(), annotation.getBoolean("matchIfMissing"));
        return new ConditionOutcome(enabled, property + " is " + enabled);
    }
}
