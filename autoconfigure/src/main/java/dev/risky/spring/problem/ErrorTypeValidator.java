package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.TypeHierarchy;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Checks that every error of a type can reach a client as a distinct problem. */
@Internal
public final class ErrorTypeValidator {

    private final ErrorCatalogue catalogue;
    private final Set<Object> reportedTypes = ConcurrentHashMap.newKeySet();

    ErrorTypeValidator(ErrorCatalogue catalogue) {
        this.catalogue = catalogue;
    }

    /** Returns the variants that have no valid mapping or that share a code, each with the reason. */
    public static Map<ErrorVariant, Misuse> gaps(Collection<ErrorVariant> served) {
        Map<ErrorVariant, Misuse> gaps = new LinkedHashMap<>();
        Map<String, ErrorVariant> seen = new HashMap<>();
        for (ErrorVariant variant : served) {
            variant.unmapped().ifPresent(gap -> gaps.put(variant, gap));
            // A Failure's codes are not reserved: a variant named NotFound may use the code of Failure.notFound.
            ErrorVariant duplicate = variant.isMapped() && variant.type() != Failure.class
                    ? seen.putIfAbsent(variant.code(), variant)
                    : null;
            if (duplicate != null && !areOneError(duplicate, variant)) {
                gaps.put(variant, sharedCode(duplicate, variant));
            }
        }
        return gaps;
    }

    /**
     * Returns whether two variants with one code are the same error to a client, declared in two layers. Within one error
     * type they never are, because a stored error is read back by its code.
     */
    static boolean areOneError(ErrorVariant first, ErrorVariant second) {
        return first.type() != second.type()
                && TypeHierarchy.sealedParents(first.type()).noneMatch(parent -> parent.isAssignableFrom(second.type()))
                && appearanceOf(first).equals(appearanceOf(second));
    }

    private static List<Object> appearanceOf(ErrorVariant variant) {
        return List.of(
                variant.status(),
                variant.title(),
                variant.detail(),
                variant.description(),
                Set.copyOf(variant.headers().names()),
                variant.memberTypes(null));
    }

    public static Misuse sharedCode(ErrorVariant first, ErrorVariant second) {
        return new Misuse(
                first.name() + " and " + second.name() + " share the code '" + first.code() + "'.",
                "Rename one, or give it its own @Problem(code = ...). Two layers may share a code if status, text, headers and members are the same.");
    }

    /**
     * Returns whether any variant other than a Failure has a mapping. A type with no mapping is not meant for clients.
     */
    public boolean isMeantForClients(Class<?> errorType) {
        return catalogue.reachableVariantsOf(errorType).variants().stream()
                .anyMatch(variant -> variant.hasMapping() && variant.type() != Failure.class);
    }

    /** Returns a hint for each type that is neither sealed nor mapped. Each type is reported only once. */
    public List<Misuse> openTypes(Class<?> errorType, String method) {
        return catalogue.reachableVariantsOf(errorType).unprovable().stream()
                .filter(reportedTypes::add)
                .map(open -> new Misuse(
                        "The error type " + open.getName() + " of " + method
                                + " is open, so its mappings cannot be proven complete, and an error with none is an opaque 500.",
                        "Seal it, or give it a mapping that its subtypes inherit."))
                .toList();
    }
}
