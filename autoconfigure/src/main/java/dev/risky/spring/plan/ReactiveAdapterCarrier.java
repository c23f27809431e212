package dev.risky.spring.plan;

import static java.util.Objects.requireNonNull;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import reactor.core.publisher.Mono;

/**
 * Carries the value of a {@code Mono}, or of any other single-value type that Spring can adapt, such as RxJava's
 * {@code Single}. Advice sees a suspending function as a Mono too. An empty one holds null.
 */
record ReactiveAdapterCarrier(ReactiveAdapter adapter) implements Carrier {

    /** Null for a type that Spring does not adapt, or that has no value or several. */
    static @Nullable Carrier of(Class<?> type) {
        ReactiveAdapter adapter = ReactiveAdapterRegistry.getSharedInstance().getAdapter(type);
        return adapter == null || adapter.isMultiValue() || adapter.isNoValue()
                ? null
                : new ReactiveAdapterCarrier(adapter);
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
    public boolean isAwaitedBySpring(Class<?> declared) {
        return true;
    }

    @Override
    public Object wrap(Object content, Class<?> declared) {
        return fromMono(Mono.just(content));
    }

    @Override
    public Object content(Object carried) {
        return ReturnShape.Nothing.PENDING;
    }

    @Override
    public Object awaitable(Object carried) {
        return carried;
    }

    @Override
    public Object map(Object carried, Function<@Nullable Object, @Nullable Object> change) {
        return fromMono(toMono(carried).mapNotNull(change));
    }

    @Override
    public Object mapFailure(Object carried, UnaryOperator<Throwable> change) {
        return fromMono(toMono(carried).onErrorMap(change));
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
    public Object follow(Object carried, Class<?> declared, ReturnShape.Handler handler, Runnable onCancel) {
        return fromMono(Mono.defer(() -> {
            AtomicBoolean decided = new AtomicBoolean();
            return toMono(carried)
                    .materialize()
                    .filter(signal -> decided.compareAndSet(false, true))
                    .handle((signal, sink) -> {
                        Object next;
                        try {
                            next = handler.next(signal.get(), signal.getThrowable());
                        } catch (Throwable thrown) {
                            sink.error(thrown);
                            return;
                        }
                        if (next != null) {
                            sink.next(next);
                        }
                    })
                    .doOnCancel(() -> {
                        if (decided.compareAndSet(false, true)) {
                            onCancel.run();
                        }
                    });
        }));
    }

    private Mono<?> toMono(@Nullable Object carried) {
        return Mono.from(adapter.toPublisher(carried));
    }

    private Object fromMono(Mono<?> mono) {
        return requireNonNull(adapter.fromPublisher(mono));
    }
}
