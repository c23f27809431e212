package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.TypeHierarchy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Lists the variants that a client can receive for an error type. A {@code @From} variant with no mapping of its own is
 * transparent: the variants of the error type that it holds are listed in its place.
 */
@Internal
public final class ReachableVariants {
    private final ErrorCatalogue catalogue;
    private final List<ReachableVariant> all = new ArrayList<>();
    private final Set<Class<?>> types = new LinkedHashSet<>();
    private final Map<String, List<ReachableVariant>> byCode;

    ReachableVariants(Class<?> errorType, ErrorCatalogue catalogue) {
        this.catalogue = catalogue;
        FromVariant.in(errorType);
        collect(errorType, List.of(), new HashMap<>());
        this.byCode = all.stream()
                .filter(reachable -> reachable.variant().type() != Failure.class && !reachable.isListed())
                .collect(Collectors.groupingBy(reachable -> reachable.variant().code()));
    }

    /**
     * The number of paths can grow exponentially with the layers. Only the shortest path to a type matters, and whether
     * another is as short, so a third path that is no shorter is not followed.
     */
    private void collect(Class<?> type, List<FromVariant> wrappers, Map<List<Object>, List<Integer>> depths) {
        List<Integer> earlier =
                depths.computeIfAbsent(List.of(type, ReachableVariant.isListed(wrappers)), key -> new ArrayList<>());
        if (earlier.stream().filter(depth -> depth <= wrappers.size()).count() >= 2) {
            return;
        }
        earlier.add(wrappers.size());
        types.add(type);
        for (ErrorVariant variant : catalogue.variantsOf(type)) {
            FromVariant wrapper = variant.isTransparent() ? FromVariant.of(variant.type()) : null;
            if (wrapper == null) {
                all.add(new ReachableVariant(variant, wrappers));
            } else {
                collect(
                        catalogue.partType(wrapper.wrapped()),
                        Stream.concat(wrappers.stream(), Stream.of(wrapper)).toList(),
                        depths);
            }
        }
    }

    public List<ErrorVariant> variants() {
        return all.stream().map(ReachableVariant::variant).distinct().toList();
    }

    /** Returns the open types that have no mapping. Start-up cannot prove that their subtypes are mapped. */
    List<Class<?>> unprovable() {
        return types.stream()
                .flatMap(type -> TypeHierarchy.of(type).stream())
                .distinct()
                .filter(catalogue::isUnprovable)
                .toList();
    }

    /** Returns whether a client may receive an error that {@link #variants} does not list. */
    public boolean isOpenEnded() {
        return types.contains(Failure.class) || !unprovable().isEmpty();
    }

    /** Returns whether a {@code @From} variant may hold several errors at once. */
    public boolean mayBeSeveral() {
        return all.stream().anyMatch(ReachableVariant::isListed);
    }

    /** Finds the variant with this code that is inside the fewest {@code @From} variants. A tie finds nothing. */
    public Optional<ReachableVariant> withCode(String code) {
        return nearest(byCode.getOrDefault(code, List.of()));
    }

    /** Works as {@link #withCode} for a problem. If layers declare the same error, any of their variants will do. */
    public Optional<ReachableVariant> ofProblem(String code) {
        List<ReachableVariant> sharing = byCode.getOrDefault(code, List.of());
        return nearest(sharing)
                .or(() -> sharing.stream()
                        .findFirst()
                        .filter(first -> sharing.stream()
                                .skip(1)
                                .allMatch(other -> ErrorTypeValidator.areOneError(first.variant(), other.variant()))));
    }

    /** Finds the shortest path to a {@link Failure}, which may have any code. */
    public Optional<ReachableVariant> failure() {
        ErrorVariant any = catalogue.variantOf(HttpStatuses.failure(500));
        return nearest(all.stream()
                .filter(reachable -> reachable.variant() == any && !reachable.isListed())
                .toList());
    }

    /** Refuses an error type whose variants a client could not tell apart by their codes. */
    public void requireDistinctCodes() {
        MisuseException.checkAll(byCode.values(), sharing -> {
            List<ErrorVariant> variants =
                    sharing.stream().map(ReachableVariant::variant).distinct().toList();
            for (ErrorVariant other : variants.subList(1, variants.size())) {
                if (!ErrorTypeValidator.areOneError(variants.get(0), other)) {
                    throw new MisuseException(List.of(ErrorTypeValidator.sharedCode(variants.get(0), other)));
                }
            }
            if (ofProblem(variants.get(0).code()).isEmpty()) {
                throw new MisuseException(
                        variants.get(0).name() + " is inside two @From variants, and a problem does not say which.",
                        "Give one of them a @Problem of its own.");
            }
        });
    }

    private static Optional<ReachableVariant> nearest(List<ReachableVariant> candidates) {
        int depth = candidates.stream()
                .mapToInt(reachable -> reachable.wrappers().size())
                .min()
                .orElse(0);
        List<ReachableVariant> nearest = candidates.stream()
                .filter(reachable -> reachable.wrappers().size() == depth)
                .toList();
        return nearest.size() == 1 ? Optional.of(nearest.get(0)) : Optional.empty();
    }
}
