package dev.risky.spring.plan;

import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/** One way of carrying a Result. A {@link ReturnShape} nests them, so each knows only its own type. */
interface Carrier {

    /** The generic type, whose first argument is the content's. */
    Class<?> type();

    default ResolvableType contentType(ResolvableType carrying) {
        return carrying.as(type()).getGeneric(0);
    }

    /** Whether {@link #wrap} can give a value of this subtype. */
    boolean canMake(Class<?> declared);

    Object wrap(Object content, Class<?> declared);

    /** What it holds at this moment: a value, a {@link ReturnShape.Failed} or {@link ReturnShape.Nothing}. */
    @Nullable
    Object content(Object carried);

    /** Its like, with the content changed, now or when that comes. What cannot be waited for stays as it is. */
    @Nullable
    Object map(Object carried, Function<@Nullable Object, @Nullable Object> change);

    default Object mapFailure(Object carried, UnaryOperator<Throwable> change) {
        return carried;
    }

    /** Whether the content may come after the method has returned. */
    default boolean isLater() {
        return false;
    }

    /** Whether nothing happens before a subscription, and all of it again for each one. */
    default boolean isLazy() {
        return false;
    }

    /** As {@link ReturnShape#defer}. */
    default @Nullable Object defer(ReturnShape.Deferred work) throws Throwable {
        return work.get(null);
    }

    /** What Spring MVC can wait on for the content; null if that is there already. */
    default @Nullable Object awaitable(Object carried) {
        return null;
    }

    default boolean isAwaitedBySpring(Class<?> declared) {
        return false;
    }

    /** As {@link ReturnShape#follow}. What cannot be waited for goes to the handler whole, and at once. */
    default @Nullable Object follow(Object carried, Class<?> declared, ReturnShape.Handler handler, Runnable onCancel)
            throws Throwable {
        return handler.next(carried, null);
    }
}
