package dev.risky.spring.aop.resilience;

import static org.springframework.beans.factory.config.BeanDefinition.ROLE_INFRASTRUCTURE;

import dev.risky.spring.aop.ErrAsExceptionAdviceAdapter;
import java.util.List;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Role;

/**
 * Adapts the advice of Resilience4j, Spring Retry and Spring Framework 7's {@code @Retryable}, so that it sees a 5xx
 * Err as an exception.
 */
@Lazy
@Role(ROLE_INFRASTRUCTURE)
final class ResilienceAdviceAdapter extends ErrAsExceptionAdviceAdapter {

    private static final List<String> CLASS_PREFIXES = List.of(
            "io.github.resilience4j.", "org.springframework.retry.", "org.springframework.resilience.annotation.Retry");

    ResilienceAdviceAdapter() {
        super(CLASS_PREFIXES, true);
    }
}
