package dev.risky.spring.returns;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Internal;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.util.ClassUtils;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Looks inside a {@code Flux}, or any other stream of values that {@link ReactiveAdapterRegistry} knows. */
@Internal
public final class ResultStreams {

    private static final boolean HAS_REACTOR =
            ClassUtils.isPresent("reactor.core.publisher.Flux", ResultStreams.class.getClassLoader());

    private ResultStreams() {}

    /** Returns the type of what {@link #map} returns for a stream of this type, or null if the type is no stream. */
    static @Nullable Class<?> mappedType(Class<?> type) {
        ReactiveAdapter adapter = adapterOf(type);
        return adapter == null ? null : adapter.getReactiveType();
    }

    public static boolean isStream(Class<?> type) {
        return adapterOf(type) != null;
    }

    /**
     * Changes each element of a stream, and the exception with which it may fail. An element that is changed to null is
     * left out. Any value that is no stream is returned unchanged.
     */
    public static Object map(
            Object value, Function<@Nullable Object, @Nullable Object> change, UnaryOperator<Throwable> changeFailure) {
        ReactiveAdapter adapter = adapterOf(value.getClass());
        return adapter == null ? value : Reactor.map(adapter, value, change, changeFailure);
    }

    /**
     * Turns a {@code Mono} whose value is a stream or another {@code Mono} into that value's elements.
     *
     * @param type {@code Flux} or {@code Mono}, whichever is to be returned
     */
    public static Object flatten(Object mono, Class<?> type) {
        return Reactor.flatten(mono, type);
    }

    private static @Nullable ReactiveAdapter adapterOf(Class<?> type) {
        ReactiveAdapter adapter = HAS_REACTOR && !type.getName().startsWith("java.lang.")
                ? ReactiveAdapterRegistry.getSharedInstance().getAdapter(type)
                : null;
        return adapter != null && adapter.isMultiValue() ? adapter : null;
    }

    /** This is a class of its own so that it is loaded only with Reactor. */
    private static final class Reactor {
        static Object flatten(Object mono, Class<?> type) {
            Flux<?> elements = ((Mono<?>) mono)
                    .flatMapMany(value -> requireNonNull(
                                    ReactiveAdapterRegistry.getSharedInstance().getAdapter(value.getClass()))
                            .toPublisher(value));
            return type == Mono.class ? elements.singleOrEmpty() : elements;
        }

        static Object map(
                ReactiveAdapter adapter,
                Object stream,
                Function<@Nullable Object, @Nullable Object> change,
                UnaryOperator<Throwable> changeFailure) {
            return requireNonNull(adapter.fromPublisher(Flux.from(adapter.toPublisher(stream))
                    .onErrorMap(changeFailure)
                    .mapNotNull(change)));
        }
    }
}
