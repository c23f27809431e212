package dev.risky.spring.plan;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Also carries the value of a suspending function, which advice sees as a {@code Mono}. An empty one holds null. */
final class MonoCarrier implements Carrier {
    @Override
    public Class<?> type() {
        return Mono.class;
    }

    @Override
    public boolean canMake(Class<?> declared) {
        return declared == Mono.class;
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
        return Mono.just(content);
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
        return ((Mono<?>) carried).mapNotNull(change);
    }

    @Override
    public Object mapFailure(Object carried, UnaryOperator<Throwable> change) {
        return ((Mono<?>) carried).onErrorMap(change);
    }

    @Override
    public Object defer(ReturnShape.Deferred work) {
        return Mono.deferContextual(context -> {
            try {
                Object given = work.get(context);
                return given instanceof Mono<?> later ? later : Mono.justOrEmpty(given);
            } catch (Throwable thrown) {
                return Mono.error(thrown);
            }
        });
    }

    @Override
    public Object follow(Object carried, Class<?> declared, ReturnShape.Handler handler, Runnable onCancel) {
        return Mono.defer(() -> {
            AtomicBoolean decided = new AtomicBoolean();
            return ((Mono<?>) carried)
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
        });
    }
}
