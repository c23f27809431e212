package dev.risky.spring.listener;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;

/** Finds Spring's own post-processors. Their names changed in Spring 7, and the compiler would inline the constants of 6. */
final class Processors {

    static final String ASYNC = "internalAsyncAnnotationProcessor";
    static final String SCHEDULED = "internalScheduledAnnotationProcessor";

    private Processors() {}

    static @Nullable String nameOf(String processor, ListableBeanFactory beans) {
        for (String prefix :
                List.of("org.springframework.context.annotation.", "org.springframework.scheduling.config.")) {
            if (beans.containsBeanDefinition(prefix + processor)) {
                return prefix + processor;
            }
        }
        return null;
    }
}
