package dev.risky.spring.returns;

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
 * Describes where the Result is in a method's return type: the type is either the Result itself, or wrappers around it,
 * as in {@code CompletableFuture<ResponseEntity<Result<T, E>>>}. Each wrapper is handled by a {@link WrapperAdapter}, and only
 * the outermost wrapper may be asynchronous.
 *
 * <p>Advice uses the shape to handle every return type with the same code:
 *
 * <pre>{@code
 * // The method is: CompletableFuture<Result<Order, OrderError>> place(Cart cart)
 * ReturnShape shape = ReturnShape.of(method, OrderService.class);
 *
 * shape.isLater();              // true
 * shape.wrap(Result.err(error)); // a completed future that holds the Err
 *
 * // The handler runs when the future completes.
 * return shape.follow(invocation.proceed(), (value, failure) ->
 *         failure == null ? value : Result.err(error));
 * }</pre>
 *
 * <p>A type such as {@code Object} or {@code Optional<T>} declares no Result, but may hold one. Values are therefore
 * always read by their runtime class, and the declared type is used only to create a value.
 *
 * @see ResultWrappers
 */
@Internal
public final class ReturnShape {

    /** Maps a value or a failure to the next value. An exception that the handler throws becomes the next failure. */
    @FunctionalInterface
    public interface Handler {
        @Nullable
        Object next(@Nullable Object value, @Nullable Throwable failure) throws Throwable;
    }

    /** Maps a value to the next value, and passes a failure on unchanged. */
    @FunctionalInterface
    public interface ValueHandler extends Handler {
        @Nullable
        Object next(@Nullable Object value) throws Throwable;

        @Override
        @SuppressWarnings("FunctionalInterfaceMethodChanged") // A decorator would cost an allocation in every call.
        default @Nullable Object next(@Nullable Object value, @Nullable Throwable failure) throws Throwable {
            if (failure != null) {
                throw failure;
            }
            return next(value);
        }
    }

    /** Work that receives Reactor's context, or null if the shape is not reactive. */
    @FunctionalInterface
    public interface Deferred {
        @Nullable
        Object get(@Nullable Object context) throws Throwable;
    }

    /** Marks an exception that only carries an Err through other advice, and so is no failure that a log should show. */
    public interface ErrSignal {}

    /** Stands for the content of a wrapper that has failed. */
    public record Failed(Throwable failure) {}

    /** Stands for the content of a wrapper that is empty or has not completed. */
    public enum Nothing {
        EMPTY,
        PENDING
    }

    private final Class<?> declared;
    private final @Nullable WrapperAdapter adapter;
    private final @Nullable ReturnShape content;
    private final @Nullable ResolvableType result;
    private final boolean canMake;

    private ReturnShape(ResolvableType type) {
        declared = type.toClass();
        adapter = null;
        content = null;
        canMake = declared == Result.class;
        result = canMake ? type : null;
    }

    private ReturnShape(Class<?> declared, WrapperAdapter adapter, ReturnShape content) {
        this.declared = declared;
        this.adapter = adapter;
        this.content = content;
        canMake = content.canMake && adapter.canMake(declared);
        result = content.result;
    }

    /** Returns the method's shape, or null if the method cannot return a Result. */
    public static @Nullable ReturnShape of(Method method, Class<?> beanClass) {
        Class<?> erased = method.getReturnType();
        if (!mayBeResult(erased) && ResultWrappers.of(erased) == null) {
            return null;
        }
        ReturnShape shape = of(returnType(method, beanClass));
        return shape != null && KotlinDetector.isSuspendingFunction(method) ? suspending(shape) : shape;
    }

    /**
     * Returns the shape of a suspending function, which advice sees as returning a Mono of its value. Spring needs
     * Kotlin's bridge to Reactor for that conversion.
     */
    private static @Nullable ReturnShape suspending(ReturnShape value) {
        Class<?> mono = ResultWrappers.isPresent("kotlinx.coroutines.reactor.MonoKt")
                ? ClassUtils.resolveClassName(ResultWrappers.MONO, ReturnShape.class.getClassLoader())
                : null;
        return mono == null || value.isLater()
                ? null
                : new ReturnShape(mono, requireNonNull(ResultWrappers.of(mono)), value);
    }

    /**
     * Returns the method's return type. The type is raw if one of its type arguments is an absent class, such as a
     * class of an optional library.
     */
    public static ResolvableType returnType(Method method, Class<?> beanClass) {
        try {
            // MethodParameter.getGenericParameterType asks Kotlin only if the bean's class is Kotlin's, which the
            // proxy class of a repository is not.
            ResolvableType type = KotlinDetector.isSuspendingFunction(method)
                    ? ResolvableType.forType(
                            ResolvableType.forMethodReturnType(method).getType(),
                            ResolvableType.forClass(beanClass).as(method.getDeclaringClass()))
                    : ResolvableType.forMethodReturnType(method, beanClass);
            type.resolveGenerics();
            return type;
        } catch (TypeNotPresentException absent) {
            return ResolvableType.forClass(method.getReturnType());
        }
    }

    /** Returns the type's shape, or null if the type cannot hold a Result. */
    public static @Nullable ReturnShape of(ResolvableType type) {
        if (mayBeResult(type.toClass())) {
            return new ReturnShape(type);
        }
        WrapperAdapter adapter = ResultWrappers.of(type.toClass());
        ReturnShape content = adapter == null ? null : of(adapter.contentType(type));
        return adapter == null || content == null || content.isLater()
                ? null
                : new ReturnShape(type.toClass(), adapter, content);
    }

    /** Returns whether the method declares a Result inside a wrapper that Risky cannot open. */
    public static boolean hidesResult(Method method, Class<?> beanClass) {
        if (KotlinDetector.isSuspendingFunction(method)) {
            ResolvableType value = returnType(method, beanClass);
            return value.toClass() == Result.class
                    ? of(method, beanClass) == null
                    : UnsupportedWrapperTypes.hideResult(value);
        }
        return UnsupportedWrapperTypes.mayWrap(method.getReturnType())
                && UnsupportedWrapperTypes.hideResult(returnType(method, beanClass));
    }

    /**
     * Returns whether the type is one of Spring MVC's asynchronous wrappers, whose content arrives after all advice has
     * ended.
     */
    public static boolean isDeferredByMvc(Class<?> type) {
        return type == Callable.class || UnsupportedWrapperTypes.ofMvc(type) != null;
    }

    /** Returns whether the type declares a Result, and Risky can create a value of this shape. */
    public boolean namesResult() {
        return canMake;
    }

    /** Returns whether the type is the Result itself, or a single asynchronous wrapper around it. */
    public boolean isBare() {
        return canMake && (content == null || (isLater() && content.content == null));
    }

    public boolean isLater() {
        return adapter != null && adapter.isLater();
    }

    /** Returns whether the work starts only on subscription, and runs again for each subscription. */
    public boolean isLazy() {
        return adapter != null && adapter.isLazy();
    }

    /** Runs the work for each subscription, or at once if the shape is not lazy. */
    public @Nullable Object defer(Deferred work) throws Throwable {
        return adapter == null ? work.get(null) : adapter.defer(work);
    }

    /** Returns false for a future that has no completion callback and can only be polled. */
    public boolean canBeFollowed() {
        return adapter == null || adapter.canMake(adapter.type());
    }

    /** Returns whether Spring's cache advice waits for the content, and does not cache the wrapper itself. */
    public boolean isAwaitedBySpring() {
        return adapter != null && adapter.isAwaitedBySpring(declared);
    }

    /** Returns the Result type with its type arguments, or null if the return type declares no Result. */
    public @Nullable ResolvableType resultType() {
        return result;
    }

    /** Wraps the value in those of the declared wrappers that it lacks. */
    public Object wrap(Object value) {
        return !canMake || adapter == null || content == null || declared.isInstance(value)
                ? value
                : adapter.wrap(content.wrap(value), declared);
    }

    /**
     * Passes a returned value to the handler, at once or when its content arrives. If the content arrives
     * asynchronously, the handler's Result is wrapped to match the shape.
     */
    public @Nullable Object follow(@Nullable Object returned, Handler handler) throws Throwable {
        return follow(returned, handler, () -> {});
    }

    /** Works as {@link #follow(Object, Handler)} does, for a handler that leaves a failure as it is. */
    public @Nullable Object followValue(@Nullable Object returned, ValueHandler handler) throws Throwable {
        return follow(returned, handler);
    }

    /**
     * Works as {@link #follow(Object, Handler)} does, and also reports cancellation. Either the handler or
     * {@code onCancel} runs, never both.
     */
    public @Nullable Object follow(@Nullable Object returned, Handler handler, Runnable onCancel) throws Throwable {
        WrapperAdapter actual = ResultWrappers.ofValue(returned);
        if (actual == null || returned == null || !actual.isLater() || (actual.isLazy() && !isLazy())) {
            return handler.next(returned, null);
        }
        ReturnShape inside = content == null ? this : content;
        Handler wrapping = (value, failure) -> {
            Object next = handler.next(value, failure);
            return next == null ? null : inside.wrap(next);
        };
        return actual.follow(returned, declared, wrapping, onCancel);
    }

    /** Returns whether the method may declare a Result. The check is quick, because it resolves no generics. */
    public static boolean mayName(Method method) {
        Class<?> erased = method.getReturnType();
        return erased == Result.class
                || ResultWrappers.of(erased) != null
                || KotlinDetector.isSuspendingFunction(method);
    }

    private static boolean mayBeResult(Class<?> type) {
        return type.isAssignableFrom(Result.Err.class) || type == Result.Ok.class;
    }
}
