package dev.risky.spring.webflux;

import dev.risky.Result;
import dev.risky.spring.http.UnwrappedReturnValue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import reactor.core.publisher.Mono;

/** Reads the types that give one value later, as WebFlux's own adapters know them. */
final class ReactiveValues {
    private ReactiveValues() {}

    /** Null for any other value, a stream included. */
    static @Nullable ReactiveAdapter adapterOf(@Nullable Object value) {
        ReactiveAdapter adapter = value == null || value instanceof Result<?, ?>
                ? null
                : ReactiveAdapterRegistry.getSharedInstance().getAdapter(null, value);
        return adapter == null || adapter.isMultiValue() ? null : adapter;
    }

    /** Goes on into the content until it is at hand. */
    static Mono<Void> await(UnwrappedReturnValue opened, Function<UnwrappedReturnValue, Mono<Void>> then) {
        ReactiveAdapter adapter = adapterOf(opened.content());
        return adapter == null
                ? then.apply(opened)
                : Mono.from(adapter.toPublisher(opened.content()))
                        .singleOptional()
                        .flatMap(value -> await(opened.open(value.orElse(null)), then));
    }
}
