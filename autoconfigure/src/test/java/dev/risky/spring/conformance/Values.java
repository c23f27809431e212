package dev.risky.spring.conformance;

import java.util.concurrent.CompletableFuture;
import org.springframework.messaging.Message;

/** Describes a value that a framework has passed on, so that those of two calls can be compared. */
public final class Values {

    private Values() {}

    /** A message's id and a future's identity differ from call to call, and are left out. */
    public static String describe(Object value) {
        if (value instanceof Message<?> message) {
            return "Message of " + describe(message.getPayload());
        }
        if (value instanceof CompletableFuture<?> future) {
            return "Future of "
                    + future.handle((content, failure) -> failure == null ? describe(content) : "a failure")
                            .join();
        }
        if (value instanceof org.reactivestreams.Publisher<?> publisher) {
            return "Publisher of "
                    + reactor.core.publisher.Flux.from(publisher)
                            .map(Values::describe)
                            .onErrorReturn("a failure")
                            .collectList()
                            .block();
        }
        return String.valueOf(value);
    }
}
