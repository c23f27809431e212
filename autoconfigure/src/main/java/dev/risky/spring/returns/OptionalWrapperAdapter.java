package dev.risky.spring.returns;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Adapts {@link Optional}. */
final class OptionalWrapperAdapter implements WrapperAdapter {

    @Override
    public Class<?> type() {
        return Optional.class;
    }

    @Override
    public boolean canMake(Class<?> declared) {
        return true;
    }

    @Override
    public Object wrap(Object content, Class<?> declared) {
        return Optional.of(content);
    }

    @Override
    public Object content(Object wrapper) {
        Optional<?> optional = (Optional<?>) wrapper;
        return optional.isPresent() ? optional.get() : ReturnShape.Nothing.EMPTY;
    }

    /** Returns null, and not an empty {@code Optional}, if the content is changed to null. */
    @Override
    public @Nullable Object map(Object wrapper, Function<@Nullable Object, @Nullable Object> change) {
        Optional<?> optional = (Optional<?>) wrapper;
        Optional<?> changed = optional.map(change);
        return optional.isPresent() && changed.isEmpty() ? null : changed;
    }
}
