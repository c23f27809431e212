package dev.risky.spring.client;

import dev.risky.spring.SafeLog;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.json.mapping.JsonReading;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ReachableVariant;
import dev.risky.spring.problem.ReachableVariants;
import java.util.Map;
import java.util.Optional;
import org.springframework.core.ResolvableType;

/** Reads an error out of an answer, through the catalogue that writes it. No body, however odd, makes it throw. */
final class ProblemDecoder {
    private static final SafeLog log = SafeLog.of(ProblemDecoder.class);

    private final ErrorCatalogue catalogue;
    private final ApplicationJson json;

    ProblemDecoder(ErrorCatalogue catalogue, ApplicationJson json) {
        this.catalogue = catalogue;
        this.json = json;
    }

    /**
     * Empty when the answer is none of that type's errors.
     *
     * @param converter the client's converter or decoder for JSON. Unless it uses Jackson, the application's mapper reads.
     */
    Optional<Object> decode(ClientErrorResponse answer, Optional<?> converter, ResolvableType errorType) {
        Map<?, ?> members = members(answer);
        ReachableVariants known = catalogue.reachableVariantsOf(errorType.toClass());
        Optional<ReachableVariant> coded =
                members.get("code") instanceof String code ? known.withCode(code) : Optional.empty();
        try {
            return coded.map(found -> found.wrap(found.variant()
                            .withCause(found.rebuild(members, errorType, reading(converter)), answer.exception())))
                    .or(() -> known.failure().map(way -> way.wrap(RemoteFailures.of(answer, members))));
        } catch (RuntimeException misfit) {
            answer.exception().addSuppressed(misfit);
            return Optional.empty();
        }
    }

    private JsonReading reading(Optional<?> converter) {
        return converter.flatMap(json::mappingOf).orElseGet(json::mapping).reading();
    }

    private Map<?, ?> members(ClientErrorResponse answer) {
        try {
            return json.mapping().parse(answer.json());
        } catch (RuntimeException noProblem) {
            log.debug("The body of an error answer is no JSON object", noProblem);
            return Map.of();
        }
    }
}
