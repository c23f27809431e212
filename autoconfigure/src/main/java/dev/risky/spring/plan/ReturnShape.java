package dev.risky.spring.plan;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.Internal;
import java.lang.reflect.Method;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/**
 * How a return type carries a Result: as itself, or inside {@link Carrier}s, as in
 * {@code CompletableFuture<ResponseEntity<Result<T, E>>>}. Only the outermost may be one whose content comes later.
 *
 * <p>A type such as {@code Object} or {@code Optional<T>} names no Result, but may hold one. So values are always read
 * by what they are, and the declared type serves only to make one.
 */
@Internal
public final class ReturnShape {

    /** Gives the next value from a value or a failure; what it throws is the next failure. */
    @FunctionalInterface
    public interface Handler {
        @Nullable
        Object next(@Nullable Object value, @Nullable Throwable failure) throws Throwable;
    }

    /** Work that is given Reactor's context; or null, where the shape has none. */
    @FunctionalInterface
    public interface Deferred {
        @Nullable
        Object get(@Nullable Object context) throws Throwable;
    }

    /** The content of a carrier that has failed. */
    public record Failed(Throwable failure) {}

    /** The content of a carrier that has none. */
    public enum Nothing {
        EMPTY,
        PENDING
    }

    private final Class<?> declared;
    private final @Nullable Carrier carrier;
    private final @Nullable ReturnShape content;
    private final @Nullable ResolvableType result;
    private final boolean canMake;

    private ReturnShape(ResolvableType type) {
        declared = type.toClass();
        carrier = null;
        content = null;
        canMake = declared == Result.class;
        result = canMake ? type : null;
    }

    private ReturnShape(Class<?> declared, Carrier carrier, ReturnShape content) {
        this.declared = declared;
        this.carrier = carrier;
        this.content = content;
        canMake = content.canMake && carrier.canMake(declared);
        result = content.result;
    }

    /** Null for a method that cannot return a Result. */
    public static @Nullable ReturnShape of(Method method, Class<?> beanClass) {
        Class<?> erased = method.getReturnType();
        if (!mayBeResult(erased) && Carriers.of(erased) == null) {
            return null;
        }
        ReturnShape shape = of(returnType(method, beanClass));
        return shape != null && KotlinDetector.isSuspendingFunction(method) ? suspending(shape) : shape;
    }

    /** To advice, a suspending function returns a Mono of its value. Spring needs Kotlin's bridge to Reactor for that. */
    private static @Nullable ReturnShape suspending(ReturnShape value) {
        Class<?> mono = Carriers.isPresent("kotlinx.coroutines.reactor.MonoKt")
                ? ClassUtils.resolveClassName(Carriers.MONO, ReturnShape.class.getClassLoader())
                : null;
        return mono == null || value.isLater() ? null : new ReturnShape(mono, requireNonNull(Carriers.of(mono)), value);
    }

    /** Without its arguments, if one of them is a class that is absent, as of an optional library. */
    public static ResolvableType returnType(Method method, Class<?> beanClass) {
        try {
            ResolvableType type = ResolvableType.forMethodReturnType(method, beanClass);
            type.resolveGenerics();
            return type;
        } catch (TypeNotPresentException absent) {
            return ResolvableType.forClass(method.getReturnType());
        }
    }

    private static @Nullable ReturnShape of(ResolvableType type) {
        if (mayBeResult(type.toClass())) {
            return new ReturnShape(type);
        }
        Carrier carrier = Carriers.of(type.toClass());
        ReturnShape content = carrier == null ? null : of(carrier.contentType(type));
        return carrier == null || content == null || content.isLater()
                ? null
                : new ReturnShape(type.toClass(), carrier, content);
    }

    /** Whether the method declares a Result inside a wrapper that Risky cannot open. */
    public static boolean hidesResult(Method method, Class<?> beanClass) {
        if (KotlinDetector.isSuspendingFunction(method)) {
            ResolvableType value = returnType(method, beanClass);
            return value.toClass() == Result.class ? of(method, beanClass) == null : UnreadCarriers.hideResult(value);
        }
        return UnreadCarriers.mayWrap(method.getReturnType())
                && UnreadCarriers.hideResult(returnType(method, beanClass));
    }

    /** Whether this is a wrapper of Spring MVC's, whose content comes after all advice has ended. */
    public static boolean isDeferredByMvc(Class<?> type) {
        return type == Callable.class || UnreadCarriers.ofMvc(type) != null;
    }

    /** Whether it is sure to carry a Result, and Risky can make one in this shape. */
    public boolean namesResult() {
        return canMake;
    }

    /** Whether it is the Result itself, now or later. */
    public boolean isBare() {
        return canMake && (content == null || (isLater() && content.content == null));
    }

    public boolean isLater() {
        return carrier != null && carrier.isLater();
    }

    /** Whether nothing happens before a subscription, and all of it again for each one. */
    public boolean isLazy() {
        return carrier != null && carrier.isLazy();
    }

    /** Does the work at each subscription; or at once, for a shape that is not lazy. */
    public @Nullable Object defer(Deferred work) throws Throwable {
        return carrier == null ? work.get(null) : carrier.defer(work);
    }

    /** False for a future that can only be polled. */
    public boolean canBeFollowed() {
        return carrier == null || carrier.canMake(carrier.type());
    }

    /** Whether Spring's cache advice waits for the content, and does not take the carrier itself for the value. */
    public boolean isAwaitedBySpring() {
        return carrier != null && carrier.isAwaitedBySpring(declared);
    }

    /** The Result with its type arguments, where the type spells it out. */
    public @Nullable ResolvableType resultType() {
        return result;
    }

    /** Puts a value into those of the declared carriers that it lacks. */
    public Object fit(Object value) {
        return !canMake || carrier == null || content == null || declared.isInstance(value)
                ? value
                : carrier.wrap(content.fit(value), declared);
    }

    /**
     * Hands a returned value to the handler: at once, or when its content has come. A Result that the handler gives is
     * fitted to the shape.
     */
    public @Nullable Object follow(@Nullable Object returned, Handler handler) throws Throwable {
        return follow(returned, handler, () -> {});
    }

    /** Exactly one of the handler and {@code onCancel} runs. */
    public @Nullable Object follow(@Nullable Object returned, Handler handler, Runnable onCancel) throws Throwable {
        Carrier actual = Carriers.ofValue(returned);
        if (actual == null || returned == null || !actual.isLater() || (actual.isLazy() && !isLazy())) {
            return handler.next(returned, null);
        }
        ReturnShape inside = content == null ? this : content;
        Handler fitting = (value, failure) -> {
            Object next = handler.next(value, failure);
            return next == null ? null : inside.fit(next);
        };
        return actual.follow(returned, declared, fitting, onCancel);
    }

    static boolean mayName(Method method) {
        Class<?> erased = method.getReturnType();
        return erased == Result.class || Carriers.of(erased) != null || KotlinDetector.isSuspendingFunction(method);
    }

    private static boolean mayBeResult(Class<?> type) {
        return type.isAssignableFrom(Result.Err.class) || type == Result.Ok.class;
    }
}
