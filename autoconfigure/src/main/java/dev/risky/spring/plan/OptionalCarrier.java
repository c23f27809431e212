package dev.risky.spring.plan;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

final class OptionalCarrier implements Carrier {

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
    public Object content(Object carried) {
        Optional<?> optional = (Optional<?>) carried;
        return optional.isPresent() ? optional.get() : ReturnShape.Nothing.EMPTY;
    }

    /** Content that becomes nothing takes the wrapper with it. */
    @Override
    public @Nullable Object map(Object carried, Function<@Nullable Object, @Nullable Object> change) {
        Optional<?> optional = (Optional<?>) carried;
        Optional<?> changed = optional.map(change);
        return optional.isPresent() && changed.isEmpty() ? null : changed;
    }
}
