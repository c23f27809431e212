package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException.Misuse;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Proves that each error of a type can reach a client as a problem of its own. It gives each warning once. */
@Internal
public final class ErrorProof {

    private final ErrorCatalogue catalogue;
    private final Set<Object> said = ConcurrentHashMap.newKeySet();

    ErrorProof(ErrorCatalogue catalogue) {
        this.catalogue = catalogue;
    }

    /** What keeps these variants from reaching a client as distinct problems. */
    public static List<Misuse> gaps(Collection<ErrorVariant> served) {
        List<Misuse> gaps = new ArrayList<>();
        Map<String, ErrorVariant> seen = new HashMap<>();
        for (ErrorVariant variant : served) {
            variant.unmapped().ifPresent(gaps::add);
            // A variant named NotFound is welcome to the code of Failure.notFound.
            ErrorVariant rival = variant.isMapped() && variant.type() != Failure.class
                    ? seen.putIfAbsent(variant.code(), variant)
                    : null;
            if (rival != null) {
                gaps.add(sharedCode(rival, variant));
            }
        }
        return gaps;
    }

    static Misuse sharedCode(ErrorVariant one, ErrorVariant other) {
        return new Misuse(
                one.name() + " and " + other.name() + " share the code '" + one.code() + "'.",
                "Rename one, or give it its own @Problem(code = ...).");
    }

    /** Those that have not been given before. */
    public List<Misuse> unsaid(List<Misuse> misuses) {
        return misuses.stream().filter(said::add).toList();
    }

    /** The gaps and the open types in the errors of one method. */
    public List<Misuse> warnings(Class<?> errorType, String method) {
        return Stream.concat(
                        unsaid(gaps(catalogue.answersOf(errorType).variants())).stream()
                                .map(gap -> gap.in(method)),
                        openTypes(errorType, method).stream())
                .toList();
    }

    /** A type with no mapping at all is not meant for clients. */
    public boolean isMeantForClients(Class<?> errorType) {
        return catalogue.answersOf(errorType).variants().stream()
                .anyMatch(variant -> variant.hasMapping() && variant.type() != Failure.class);
    }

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
