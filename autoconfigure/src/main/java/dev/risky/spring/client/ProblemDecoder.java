package dev.risky.spring.client;

import dev.risky.spring.SafeLog;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.json.JsonReading;
import dev.risky.spring.problem.Answer;
import dev.risky.spring.problem.Answers;
import dev.risky.spring.problem.ErrorCatalogue;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.core.ResolvableType;

/** Reads an error out of an answer, through the catalogue that writes it. No body, however odd, makes it throw. */
final class ProblemDecoder {
    private static final SafeLog log = SafeLog.of(ProblemDecoder.class);
    private static final String BYTE_ORDER_MARK = Character.toString(0xFEFF);

    private final ErrorCatalogue catalogue;
    private final ApplicationJson json;

    ProblemDecoder(ErrorCatalogue catalogue, ApplicationJson json) {
        this.catalogue = catalogue;
        this.json = json;
    }

    /** Empty when the answer is none of that type's errors. */
    Optional<Object> decode(Refusal answer, Function<ApplicationJson, JsonReading> reading, ResolvableType errorType) {
        Map<?, ?> members = members(answer);
        Answers known = catalogue.answersOf(errorType.toClass());
        Optional<Answer> coded = members.get("code") instanceof String code ? known.withCode(code) : Optional.empty();
        try {
            return coded.map(found -> found.wrap(found.variant()
                            .withCause(found.rebuild(members, errorType, reading.apply(json)), answer.exception())))
                    .or(() -> known.failure().map(way -> way.wrap(RemoteFailures.of(answer, members))));
        } catch (RuntimeException misfit) {
            answer.exception().addSuppressed(misfit);
            return Optional.empty();
        }
    }

    private Map<?, ?> members(Refusal answer) {
        String body = answer.body();
        try {
            return json.mapping().parse(body.startsWith(BYTE_ORDER_MARK) ? body.substring(1) : body);
        } catch (RuntimeException noProblem) {
            log.debug("The body of an error answer is no JSON object", noProblem);
            return Map.of();
        }
    }
}
