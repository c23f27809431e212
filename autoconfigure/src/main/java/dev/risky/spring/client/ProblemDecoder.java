package dev.risky.spring.client;

import dev.risky.Result;
import dev.risky.spring.SafeLog;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.json.mapping.JsonMapping;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ReachableVariant;
import dev.risky.spring.problem.ReachableVariants;
import dev.risky.spring.report.KnownFaults;
import java.util.Map;
import java.util.Optional;
import org.springframework.core.ResolvableType;

/** Reads an error out of a response, through the same catalogue that writes errors. No body makes it throw. */
record ProblemDecoder(ErrorCatalogue catalogue, ApplicationJson json) {
    private static final SafeLog log = SafeLog.of(ProblemDecoder.class);

    /** Returns the Err for a response, or nothing if the response is none of that type's errors. */
    Optional<Result<?, ?>> decode(ClientErrorResponse response, ResolvableType errorType) {
        Map<?, ?> members = members(response);
        ReachableVariants known = catalogue.reachableVariantsOf(errorType.toClass());
        Optional<ReachableVariant> coded =
                members.get("code") instanceof String code ? known.ofProblem(code) : Optional.empty();
        Optional<String> errorId = RemoteFailures.code(members, "errorId");
        errorId.ifPresent(id -> KnownFaults.noteRemoteId(response.exception(), id));
        try {
            Optional<Result<?, ?>> err = coded.map(found -> rebuild(found, members, errorType, response))
                    .or(() -> known.failure().map(reachable -> reachable.wrap(RemoteFailures.of(response, members))))
                    .map(Result::err);
            if (err.isEmpty()) {
                RemoteFailures.code(members, "code").ifPresent(code -> reportUnknown(code, response, errorType));
            }
            err.ifPresent(decoded -> errorId.ifPresent(id -> KnownFaults.noteRemoteId(decoded, id)));
            return err;
        } catch (RuntimeException mismatch) {
            response.exception().addSuppressed(mismatch);
            return Optional.empty();
        }
    }

    private static void reportUnknown(String code, ClientErrorResponse response, ResolvableType errorType) {
        log.warn("Another service answered " + response.status() + " with the code '" + code + "', which "
                + errorType.toClass().getName()
                + " lacks. Add a variant with that code, or the answer stays an exception.");
    }

    /** Reads with the client's own mapper, or with the application's if the client does not use Jackson. */
    private Object rebuild(
            ReachableVariant found, Map<?, ?> members, ResolvableType type, ClientErrorResponse response) {
        JsonMapping mapping = response.jsonReader().flatMap(json::mappingOf).orElseGet(json::mapping);
        Object error = found.rebuild(members, type, mapping.reading());
        return found.wrap(found.variant().withCause(error, response.exception()));
    }

    private Map<?, ?> members(ClientErrorResponse response) {
        try {
            return json.mapping().parse(response.jsonBody()) instanceof Map<?, ?> members ? members : Map.of();
        } catch (RuntimeException malformed) {
            log.debug("The body of an error answer is no JSON object", malformed);
            return Map.of();
        }
    }
}
