package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.spring.Hierarchy;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a client can get for an error type: its variants, where a transparent wrapper stands for all those inside it. */
@Internal
public final class Answers {
    private final ErrorCatalogue catalogue;
    private final List<Answer> all = new ArrayList<>();
    private final Set<Class<?>> types = new LinkedHashSet<>();
    private final Map<String, List<Answer>> byCode;

    Answers(Class<?> errorType, ErrorCatalogue catalogue) {
        this.catalogue = catalogue;
        FromVariant.in(errorType);
        collect(errorType, List.of());
        this.byCode = all.stream()
                .filter(answer -> answer.variant().type() != Failure.class && !answer.isListed())
                .collect(Collectors.groupingBy(answer -> answer.variant().code()));
    }

    private void collect(Class<?> type, List<FromVariant> wrappers) {
        types.add(type);
        for (ErrorVariant variant : catalogue.variantsOf(type)) {
            FromVariant wrapper = variant.isTransparent() ? FromVariant.of(variant.type()) : null;
            if (wrapper == null) {
                all.add(new Answer(variant, wrappers));
            } else {
                collect(
                        catalogue.partType(wrapper.wrapped()),
                        Stream.concat(wrappers.stream(), Stream.of(wrapper)).toList());
            }
        }
    }

    public List<ErrorVariant> variants() {
        return all.stream().map(Answer::variant).distinct().toList();
    }

    /** The types whose errors may have no mapping, for all that start-up can tell. */
    List<Class<?>> unprovable() {
        return types.stream()
                .flatMap(type -> Hierarchy.of(type).stream())
                .distinct()
                .filter(catalogue::isUnprovable)
                .toList();
    }

    /** Whether there may be others than those foreseen. */
    public boolean isOpenEnded() {
        return types.contains(Failure.class) || !unprovable().isEmpty();
    }

    /** Whether a wrapper may stand for several errors. */
    public boolean mayBeSeveral() {
        return all.stream().anyMatch(Answer::isListed);
    }

    /** The answer with this code, by the shortest way. Empty too if two ways are as short. */
    public Optional<Answer> withCode(String code) {
        return nearest(byCode.getOrDefault(code, List.of()));
    }

    /** The way to a {@link Failure}, which may have any code. */
    public Optional<Answer> failure() {
        ErrorVariant any = catalogue.variantOf(HttpStatuses.failure(500));
        return nearest(all.stream()
                .filter(answer -> answer.variant() == any && !answer.isListed())
                .toList());
    }

    /** Refuses an error type whose variants a reader could not tell apart. */
    public void requireDistinctCodes() {
        MisuseException.checkAll(byCode.values(), sharing -> {
            List<ErrorVariant> variants =
                    sharing.stream().map(Answer::variant).distinct().toList();
            if (variants.size() > 1) {
                throw new MisuseException(List.of(ErrorProof.sharedCode(variants.get(0), variants.get(1))));
            }
            if (nearest(sharing).isEmpty()) {
                throw new MisuseException(
                        variants.get(0).name() + " is inside two @From variants, and a problem does not say which.",
                        "Give one of them a @Problem of its own.");
            }
        });
    }

    private static Optional<Answer> nearest(List<Answer> answers) {
        int depth = answers.stream()
                .mapToInt(answer -> answer.wrappers().size())
                .min()
                .orElse(0);
        List<Answer> nearest = answers.stream()
                .filter(answer -> answer.wrappers().size() == depth)
                .toList();
        return nearest.size() == 1 ? Optional.of(nearest.get(0)) : Optional.empty();
    }
}
