package dev.risky;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The values and errors of many results, as far as the answer can still need them. */
final class Tally<T extends @Nullable Object, E> {

    enum Wanted {
        ALL_OR_FIRST_ERROR,
        ALL_OR_EVERY_ERROR,
        FIRST_OR_EVERY_ERROR,
        BOTH_SIDES
    }

    private final Wanted wanted;
    private List<T> values = new ArrayList<>();
    private List<E> errors = new ArrayList<>();

    Tally(Wanted wanted) {
        this.wanted = wanted;
    }

    void add(Result<? extends T, ? extends E> result) {
        if (Results.present(result).isOk()) {
            addValue(result.unwrap());
        } else {
            addError(result.unwrapErr());
        }
    }

    Tally<T, E> then(Tally<T, E> later) {
        later.values.forEach(this::addValue);
        later.errors.forEach(this::addError);
        return this;
    }

    Results.Partition<T, E> sides() {
        return new Results.Partition<>(Collections.unmodifiableList(values), Collections.unmodifiableList(errors));
    }

    private void addValue(T value) {
        if (wanted == Wanted.FIRST_OR_EVERY_ERROR) {
            errors = List.of();
            values = values.isEmpty() ? Collections.singletonList(value) : values;
        } else if (wanted == Wanted.BOTH_SIDES || errors.isEmpty()) {
            values.add(value);
        }
    }

    private void addError(E error) {
        boolean isNeeded = switch (wanted) {
            case ALL_OR_FIRST_ERROR -> errors.isEmpty();
            case FIRST_OR_EVERY_ERROR -> values.isEmpty();
            default -> true;
        };
        if (isNeeded) {
            errors.add(error);
        }
        if (wanted == Wanted.ALL_OR_FIRST_ERROR || wanted == Wanted.ALL_OR_EVERY_ERROR) {
            values = List.of();
        }
    }
}
