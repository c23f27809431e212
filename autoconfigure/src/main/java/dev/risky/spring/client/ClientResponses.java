package dev.risky.spring.client;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.plan.MethodPlanRegistry;
import java.lang.reflect.Type;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.ResponseEntity;

/** Makes Results of the responses that another library's HTTP client receives, by the rules of an HTTP interface. */
@Internal
@Lazy
@EnableConfigurationProperties(ClientProperties.class)
public final class ClientResponses {

    private final ProblemDecoder decoder;
    private final ErrorBodies bodies;

    ClientResponses(ClientProperties limits, ApplicationJson json, MethodPlanRegistry plans) {
        this.decoder = new ProblemDecoder(plans.catalogue(), json);
        this.bodies = new ErrorBodies(limits);
    }

    /** Returns the type that the body of a successful response is read as, or {@code Void} if it is not read. */
    public static Type bodyType(ResolvableType resultType) {
        return bodyOf(resultType).type();
    }

    /** Makes the Ok for a successful response. The function creates the client's exception for a missing body. */
    public static Result<?, ?> toOk(
            ResponseEntity<?> response, ResolvableType resultType, Function<String, RuntimeException> unreadable) {
        return bodyOf(resultType).toOk(response, unreadable);
    }

    /** Returns as much of an error response's body as arrives within the limits. */
    public byte[] readErrorBody(HttpInputMessage response) {
        return bodies.read(response);
    }

    /** Returns the Err for an error response, or nothing if the response is none of the Result's errors. */
    public Optional<Result<?, ?>> toErr(
            int status, HttpHeaders headers, byte[] body, RuntimeException exception, ResolvableType resultType) {
        return decoder.decode(
                new ClientErrorResponse(status, headers, () -> body, exception, Optional.empty()),
                resultType.getGeneric(1));
    }

    private static ResultBody bodyOf(ResolvableType resultType) {
        return new ResultBody(resultType.getGeneric(0), resultType.getGeneric(1));
    }
}
