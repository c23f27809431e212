package dev.risky.spring.returns;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.core.publisher.Signal;
import reactor.util.context.Context;

/**
 * Adapts a {@code Mono}, or any other single-value type that {@link ReactiveAdapterRegistry} knows, such as RxJava's
 * {@code Single}. Advice sees a suspending function as a Mono too. An empty Mono is treated as holding null.
 */
record ReactiveWrapperAdapter(ReactiveAdapter adapter) implements WrapperAdapter {

    /**
     * Returns the adapter for the type, or null if Spring cannot adapt the type, or the type emits no value or several
     * values.
     */
    static @Nullable WrapperAdapter of(Class<?> type) {
        ReactiveAdapter adapter = ReactiveAdapterRegistry.getSharedInstance().getAdapter(type);
        return adapter == null || adapter.isMultiValue() || adapter.isNoValue()
                ? null
                : new ReactiveWrapperAdapter(adapter);
    }

    @Override
    public Class<?> type() {
        return adapter.getReactiveType();
    }

    @Override
    public boolean canMake(Class<?> declared) {
        return declared == type();
    }

    @Override
    public boolean isLater() {
        return true;
    }

    @Override
    public boolean isLazy() {
        return true;
    }

    @Override
    public Object wrap(Object content, Class<?> declared) {
        return fromMono(Mono.just(content));
    }

    @Override
    public Object content(Object wrapper) {
        return ReturnShape.Nothing.PENDING;
    }

    @Override
    public Object map(Object wrapper, Function<@Nullable Object, @Nullable Object> change) {
        return fromMono(toMono(wrapper).mapNotNull(change));
    }

    @Override
    public Object mapFailure(Object wrapper, UnaryOperator<Throwable> change) {
        return fromMono(toMono(wrapper).onErrorMap(change));
    }

    @Override
    public Object defer(ReturnShape.Deferred work) {
        return fromMono(Mono.deferContextual(context -> {
            try {
                Object given = work.get(context);
                return type().isInstance(given) ? toMono(given) : Mono.justOrEmpty(given);
            } catch (Throwable thrown) {
                return Mono.error(thrown);
            }
        }));
    }

    @Override
    public Object follow(Object wrapper, Class<?> declared, ReturnShape.Handler handler, Runnable onCancel) {
        return fromMono(Mono.deferContextual(context -> {
            AtomicBoolean decided = new AtomicBoolean();
            return toMono(wrapper)
                    // Nobody reads a failure after a cancel. Reactor logs it, unless materialize() hides it.
                    .doOnError(failure -> {
                        if (decided.get() && !(failure instanceof ReturnShape.ErrSignal)) {
                            Operators.onErrorDropped(failure, Context.of(context));
                        }
                    })
                    .materialize()
                    // After a cancel, even an empty completion is too much: a transaction would take it for a
                    // success, and commit.
                    .flatMap(signal -> decided.compareAndSet(false, true) ? next(handler, signal) : Mono.never())
                    .doOnCancel(() -> {
                        if (decided.compareAndSet(false, true)) {
                            onCancel.run();
                        }
                    });
        }));
    }

    private static Mono<?> next(ReturnShape.Handler handler, Signal<?> signal) {
        try {
            return Mono.justOrEmpty(handler.next(signal.get(), signal.getThrowable()));
        } catch (Throwable thrown) {
            return Mono.error(thrown);
        }
    }

    void subscribe(@Nullable Object wrapper) {
        toMono(wrapper).subscribe();
    }

    private Mono<?> toMono(@Nullable Object wrapper) {
        return Mono.from(adapter.toPublisher(wrapper));
    }

    private Object fromMono(Mono<?> mono) {
        return requireNonNull(adapter.fromPublisher(mono));
    }
}
