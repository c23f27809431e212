package dev.risky.spring.returns;

import dev.risky.Result;
import dev.risky.spring.Internal;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * Looks inside wrapper types and values, such as an {@code Optional}, a future or a {@code Mono}, whether or not they
 * hold a Result. Each wrapper type is handled by a {@link WrapperAdapter}, if its library is present.
 *
 * <p>{@link #peek} finds the Err in a value, and {@link #map} changes the content inside the wrappers:
 *
 * <pre>{@code
 * Object returned = CompletableFuture.completedFuture(Optional.of(Result.err("sold out")));
 *
 * ResultWrappers.peek(returned);                  // the Err
 * ResultWrappers.peek(new CompletableFuture<>()); // ReturnShape.Nothing.PENDING
 * ResultWrappers.peek("plain");                   // "plain"
 * ResultWrappers.map(Optional.of(1), n -> "one"); // Optional.of("one")
 * }</pre>
 *
 * @see ReturnShape
 */
@Internal
public final class ResultWrappers {

    /**
     * The greatest number of nested layers to read. The limit also stops the descent into a type that is bounded by
     * itself.
     */
    public static final int MAX_DEPTH = 12;

    static final String MONO = "reactor.core.publisher.Mono";

    private static final List<WrapperAdapter> ALL = present();
    private static final boolean HAS_REACTOR = isPresent(MONO);

    /**
     * Caches the adapter for each class. Every returned value is looked up, and
     * {@code ReactiveAdapterRegistry.getAdapter} would scan all its adapters each time.
     */
    private static final ClassValue<Optional<WrapperAdapter>> REACTIVE = new ClassValue<>() {
        @Override
        protected Optional<WrapperAdapter> computeValue(Class<?> type) {
            return Optional.ofNullable(ReactiveWrapperAdapter.of(type));
        }
    };

    private ResultWrappers() {}

    /** Returns the content type of an asynchronous wrapper that can be followed, or null for any other type. */
    public static @Nullable ResolvableType awaited(ResolvableType type) {
        WrapperAdapter adapter = of(type.toClass());
        return adapter != null && adapter.isLater() && adapter.canMake(adapter.type())
                ? adapter.contentType(type)
                : null;
    }

    /** Returns the content type of a wrapper type, or null if the type is not a wrapper. */
    public static @Nullable ResolvableType wrappedType(ResolvableType type) {
        WrapperAdapter adapter = of(type.toClass());
        return adapter == null ? null : adapter.contentType(type);
    }

    /**
     * Returns the type itself, followed by the content type of each nested Result or wrapper, from outermost to
     * innermost. Spring MVC's asynchronous wrappers are included.
     */
    public static List<ResolvableType> layers(ResolvableType type) {
        return Stream.iterate(type, Objects::nonNull, ResultWrappers::nextLayer)
                .limit(MAX_DEPTH)
                .toList();
    }

    /** Returns whether the type is a wrapper whose content is available at once, such as {@code Optional}. */
    public static boolean isImmediate(Class<?> type) {
        WrapperAdapter adapter = of(type);
        return adapter != null && !adapter.isLater();
    }

    /** Returns whether a value of this type does nothing until it is subscribed to. */
    public static boolean isLazy(Class<?> type) {
        WrapperAdapter adapter = of(type);
        return adapter != null && adapter.isLazy();
    }

    /**
     * Returns an object on which Spring MVC can wait for an asynchronous wrapper's content, or null for any other
     * value.
     */
    public static @Nullable Object awaitable(@Nullable Object value) {
        WrapperAdapter adapter = ofValue(value);
        return adapter == null || value == null ? null : adapter.awaitable(value);
    }

    /** Works as {@link #awaitable} does, but returns Spring MVC's own asynchronous wrappers unchanged. */
    public static @Nullable Object awaitableByMvc(@Nullable Object value) {
        return value != null && UnsupportedWrapperTypes.ofMvc(value.getClass()) != null ? value : awaitable(value);
    }

    /**
     * Returns the content of a wrapper for which {@link #isImmediate} is true, or null if that wrapper is empty. Any other
     * value is returned unchanged.
     */
    public static @Nullable Object open(@Nullable Object value) {
        WrapperAdapter adapter = ofValue(value);
        Object content = adapter == null || value == null || adapter.isLater() ? value : adapter.content(value);
        return content == ReturnShape.Nothing.EMPTY ? null : content;
    }

    /**
     * Returns what is inside all of a value's wrappers at this moment, without waiting: a value, a
     * {@link ReturnShape.Failed} or {@link ReturnShape.Nothing}.
     */
    public static @Nullable Object peek(@Nullable Object value) {
        WrapperAdapter adapter = ofValue(value);
        return adapter == null || value == null ? value : peek(adapter.content(value));
    }

    /** Changes the content inside all of a value's wrappers, at once or when the content arrives. */
    public static @Nullable Object map(@Nullable Object value, Function<@Nullable Object, @Nullable Object> change) {
        WrapperAdapter adapter = ofValue(value);
        return adapter == null || value == null
                ? change.apply(value)
                : adapter.map(value, content -> map(content, change));
    }

    /** Changes the exception with which an asynchronous wrapper may fail. Any other value is returned unchanged. */
    public static Object mapFailure(Object value, UnaryOperator<Throwable> change) {
        WrapperAdapter adapter = ofValue(value);
        return adapter == null ? value : adapter.mapFailure(value, change);
    }

    static @Nullable WrapperAdapter ofValue(@Nullable Object value) {
        return value == null || value instanceof Result<?, ?> ? null : of(value.getClass());
    }

    static @Nullable WrapperAdapter of(Class<?> type) {
        for (WrapperAdapter adapter : ALL) {
            if (adapter.type().isAssignableFrom(type)) {
                return adapter;
            }
        }
        return HAS_REACTOR && !type.getName().startsWith("java.")
                ? REACTIVE.get(type).orElse(null)
                : null;
    }

    private static @Nullable ResolvableType nextLayer(ResolvableType type) {
        Class<?> wrapper = Result.class.isAssignableFrom(type.toClass())
                ? Result.class
                : UnsupportedWrapperTypes.ofMvc(type.toClass());
        return wrapper == null ? wrappedType(type) : type.as(wrapper).getGeneric(0);
    }

    private static List<WrapperAdapter> present() {
        List<WrapperAdapter> adapters = new ArrayList<>(
                List.of(new CompletionStageWrapperAdapter(), new FutureWrapperAdapter(), new OptionalWrapperAdapter()));
        if (isPresent("org.springframework.http.HttpEntity")) {
            adapters.add(new HttpEntityWrapperAdapter());
        }

        return List.copyOf(adapters);
    }

    static boolean isPresent(String className) {
        return ClassUtils.isPresent(className, ResultWrappers.class.getClassLoader());
    }
}
