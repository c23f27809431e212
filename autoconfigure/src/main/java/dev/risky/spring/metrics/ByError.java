package dev.risky.spring.metrics;

import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;

/** One series for each error of a method. */
final class ByError<S> {

    private final ErrorCatalogue catalogue;
    private final TagLimit codes;
    private final BiFunction<String, Boolean, S> create;

    /** By code. Two maps, as failures of different kinds may share a code. */
    private final Map<String, S> refusals = new ConcurrentHashMap<>();

    private final Map<String, S> faults = new ConcurrentHashMap<>();

    /** A series is made from a code, and from whether it is a fault's. */
    ByError(ErrorCatalogue catalogue, TagLimit codes, BiFunction<String, Boolean, S> create) {
        this.catalogue = catalogue;
        this.codes = codes;
        this.create = create;
    }

    /** Starts each error's series at zero, so that a rate sees its very first count. */
    void foresee(Class<?> errorType) {
        for (ErrorVariant variant : catalogue.answersOf(errorType).variants()) {
            codes.foresee(variant.code());
            series(variant.code(), variant.isFault());
        }
    }

    S of(Object error) {
        return series(catalogue.codeOf(error), catalogue.isFault(error));
    }

    Map<String, S> byCode(boolean fault) {
        return fault ? faults : refusals;
    }

    private S series(String code, boolean fault) {
        S known = byCode(fault).get(code);
        return known != null
                ? known
                : byCode(fault).computeIfAbsent(codes.admit(code), admitted -> create.apply(admitted, fault));
    }
}
