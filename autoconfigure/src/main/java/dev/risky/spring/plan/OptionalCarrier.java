package dev.risky.spring.plan;

import java.util.Optional;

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
}
