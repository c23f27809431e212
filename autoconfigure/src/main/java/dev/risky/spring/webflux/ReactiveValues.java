package dev.risky.spring.webflux;

import dev.risky.Result;
import dev.risky.spring.http.UnwrappedReturnValue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import reactor.core.publisher.Mono;

/** Waits for the single-value asynchronous types that {@link ReactiveAdapterRegistry} knows. */
final class ReactiveValues {
    private ReactiveValues() {}

    /** Returns the adapter for a single asynchronous value, or null for any other value, including a stream. */
    static @Nullable ReactiveAdapter adapterOf(@Nullable Object value) {
        ReactiveAdapter adapter = value == null || value instanceof Result<?, ?>
                ? null
                : ReactiveAdapterRegistry.getSharedInstance().getAdapter(null, value);
        return adapter == null || adapter.isMultiValue() ? null : adapter;
    }

    /** Unwraps asynchronous values until the content is available, and then calls the function. */
    static Mono<Void> await(UnwrappedReturnValue unwrapped, Function<UnwrappedReturnValue, Mono<Void>> then) {
        ReactiveAdapter adapter = adapterOf(unwrapped.content());
        return adapter == null
                ? then.apply(unwrapped)
                : Mono.from(adapter.toPublisher(unwrapped.content()))
                        .singleOptional()
                        .flatMap(value -> await(unwrapped.open(value.orElse(null)), then));
    }
}
