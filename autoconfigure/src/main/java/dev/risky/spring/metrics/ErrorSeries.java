package dev.risky.spring.metrics;

import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Keeps one metric series for each error code of a method. */
final class ErrorSeries<S> {

    private final ErrorCatalogue catalogue;
    private final TagLimit codes;
    private final BiFunction<String, Boolean, S> create;

    /** The key is the code. There are two maps, because a 4xx error and a fault may share a code. */
    private final Map<String, S> clientErrors = new ConcurrentHashMap<>();

    private final Map<String, S> faults = new ConcurrentHashMap<>();

    /** The function {@code create} receives a code and whether the error is a fault, and returns a new series. */
    ErrorSeries(ErrorCatalogue catalogue, TagLimit codes, BiFunction<String, Boolean, S> create) {
        this.catalogue = catalogue;
        this.codes = codes;
        this.create = create;
    }

    /** Creates the series of each declared error at zero, so that a rate query sees the first increment. */
    void preregister(Class<?> errorType, SafeMeters meters) {
        for (ErrorVariant variant : catalogue.reachableVariantsOf(errorType).variants()) {
            codes.preregister(variant.code());
            if (meters.registersAtOnce()) {
                series(variant.code(), variant.isFault());
            }
        }
    }

    S of(Object error) {
        return series(catalogue.codeOf(error), catalogue.isFault(error));
    }

    Stream<S> all() {
        return Stream.concat(clientErrors.values().stream(), faults.values().stream());
    }

    private S series(String code, boolean fault) {
        Map<String, S> byCode = fault ? faults : clientErrors;
        S known = byCode.get(code);
        return known != null ? known : byCode.computeIfAbsent(codes.admit(code), tag -> create.apply(tag, fault));
    }
}
