package com.acme.jobs;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import org.springframework.messaging.handler.annotation.MessageMapping;
import org.springframework.web.bind.annotation.RequestMapping;

/** The annotations of a framework that Risky has never heard of, outside the application's packages. */
public final class Annotations {

    private Annotations() {}

    @Retention(RetentionPolicy.RUNTIME)
    public @interface QueueWorker {
        String value() default "";
    }

    /** As Spring for Pulsar's listener annotation is. */
    @Retention(RetentionPolicy.RUNTIME)
    @MessageMapping
    public @interface TopicListener {}

    @Retention(RetentionPolicy.RUNTIME)
    @RequestMapping
    public @interface ApiMapping {}

    @Retention(RetentionPolicy.RUNTIME)
    public @interface Audited {}
}
