package dev.risky.spring.returns;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * Reads and creates one type of wrapper around a Result, such as {@code Optional} or {@code Mono}. A
 * {@link ReturnShape} nests adapters, so each adapter handles only its own type.
 */
interface WrapperAdapter {

    /** Returns the generic wrapper type, whose first type argument is the type of the content. */
    Class<?> type();

    default ResolvableType contentType(ResolvableType wrapperType) {
        return wrapperType.as(type()).getGeneric(0);
    }

    /** Returns whether {@link #wrap} can create a value of the declared subtype. */
    boolean canMake(Class<?> declared);

    Object wrap(Object content, Class<?> declared);

    /**
     * Returns what the wrapper holds at this moment: a value, a {@link ReturnShape.Failed} or
     * {@link ReturnShape.Nothing}.
     */
    @Nullable
    Object content(Object wrapper);

    /**
     * Returns a wrapper of the same kind whose content is changed, at once or when the content arrives. A wrapper that
     * has no completion callback is returned unchanged.
     */
    @Nullable
    Object map(Object wrapper, Function<@Nullable Object, @Nullable Object> change);

    /** Returns the type of what {@link #map} returns for a wrapper of the declared type. */
    default Class<?> mappedType(Class<?> declared) {
        return declared;
    }

    default Object mapFailure(Object wrapper, UnaryOperator<Throwable> change) {
        return wrapper;
    }

    /** Returns whether the content may arrive after the method has returned. */
    default boolean isLater() {
        return false;
    }

    /** Returns whether the work starts only on subscription, and runs again for each subscription. */
    default boolean isLazy() {
        return false;
    }

    /** Implements {@link ReturnShape#defer} for this wrapper type. */
    default @Nullable Object defer(ReturnShape.Deferred work) throws Throwable {
        return work.get(null);
    }

    /** Returns an object on which Spring MVC can wait for the content, or null if the wrapper is not asynchronous. */
    default @Nullable Object awaitable(Object wrapper) {
        return isLater() ? wrapper : null;
    }

    /** Implements {@link ReturnShape#isAwaitedBySpring} for this wrapper type. Spring waits for every reactive type. */
    default boolean isAwaitedBySpring(Class<?> declared) {
        return isLazy();
    }

    /**
     * Implements {@link ReturnShape#follow} for this wrapper type. A wrapper that has no completion callback is itself
     * passed to the handler, at once.
     */
    default @Nullable Object follow(Object wrapper, Class<?> declared, ReturnShape.Handler handler, Runnable onCancel)
            throws Throwable {
        return handler.next(wrapper, null);
    }
}
