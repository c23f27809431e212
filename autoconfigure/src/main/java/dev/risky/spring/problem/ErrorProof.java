package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException.Misuse;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Proves that each error of a type can reach a client as a problem of its own.  */
@Internal
public final class ErrorProof {

    private final ErrorCatalogue catalogue;
    private final Set<Object> said = ConcurrentHashMap.newKeySet();

    ErrorProof(ErrorCatalogue catalogue) {
        this.catalogue = catalogue;
    }

    /** The variants that cannot reach a client as problems of their own, each with the reason. */
    public static Map<ErrorVariant, Misuse> gaps(Collection<ErrorVariant> served) {
        Map<ErrorVariant, Misuse> gaps = new LinkedHashMap<>();
        Map<String, ErrorVariant> seen = new HashMap<>();
        for (ErrorVariant variant : served) {
            variant.unmapped().ifPresent(gap -> gaps.put(variant, gap));
            // A variant named NotFound is welcome to the code of Failure.notFound.
            ErrorVariant rival = variant.isMapped() && variant.type() != Failure.class
                    ? seen.putIfAbsent(variant.code(), variant)
                    : null;
            if (rival != null) {
                gaps.put(variant, sharedCode(rival, variant));
            }
        }
        return gaps;
    }

    static Misuse sharedCode(ErrorVariant one, ErrorVariant other) {
        return new Misuse(
                one.name() + " and " + other.name() + " share the code '" + one.code() + "'.",
                "Rename one, or give it its own @Problem(code = ...).");
    }

    /** A type with no mapping at all is not meant for clients. */
    public boolean isMeantForClients(Class<?> errorType) {
        return catalogue.answersOf(errorType).variants().stream()
                .anyMatch(variant -> variant.hasMapping() && variant.type() != Failure.class);
    }

    /** Advice about the types that are neither sealed nor mapped. Each is named once. */
    public List<Misuse> openTypes(Class<?> errorType, String method) {
        return catalogue.answersOf(errorType).unprovable().stream()
                .filter(said::add)
                .map(open -> new Misuse(
                        "The error type " + open.getName() + " of " + method
                                + " is open, so its mappings cannot be proven complete, and an error with none is an opaque 500.",
                        "Seal it, or give it a mapping that its subtypes inherit."))
                .toList();
    }
}
