package dev.risky.spring.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.KotlinTypes;
import java.io.IOException;
import java.lang.reflect.Type;
import java.net.http.HttpTimeoutException;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.web.client.RestClientException;
import org.springframework.web.client.RestClientResponseException;
import org.springframework.web.client.UnknownContentTypeException;

/** Makes a Result of one request. What is neither a value nor one of the errors is thrown, for the rules to convert. */
final class Exchanges {
    /** Sends the request, and reads its body as this type. */
    interface Request extends Function<ParameterizedTypeReference<?>, ResponseEntity<?>> {}

    private final ProblemDecoder decoder;

    Exchanges(ProblemDecoder decoder) {
        this.decoder = decoder;
    }

    Result<?, ?> run(Request request, Converters converters, ResolvableType valueType, ResolvableType errorType) {
        RestClientResponseException outer = ErrorAnswers.swap(null);
        ResponseEntity<?> entity = null;
        RuntimeException thrown = null;
        RestClientResponseException answer;
        try {
            entity = request.apply(ParameterizedTypeReference.forType(bodyType(valueType)));
        } catch (RuntimeException failure) {
            thrown = failure;
        } finally {
            answer = ErrorAnswers.swap(outer);
        }
        if (answer != null && (thrown == null || leavesItToUs(thrown, answer))) {
            RestClientResponseException undecoded = thrown instanceof RestClientResponseException own ? own : answer;
            Refusal refusal = new Refusal(
                    answer.getStatusCode().value(),
                    requireNonNull(answer.getResponseHeaders()),
                    answer.getResponseBodyAsString(UTF_8),
                    answer);
            return Result.err(
                    decoder.decode(refusal, converters::reading, errorType).orElseThrow(() -> undecoded));
        }
        if (thrown != null) {
            throw explained(thrown);
        }
        return ok(requireNonNull(entity), valueType.toClass(), RestClientException::new);
    }

    static Type bodyType(ResolvableType valueType) {
        if (valueType.toClass() == HttpHeaders.class || KotlinTypes.isVoid(valueType.toClass())) {
            return Void.class;
        }
        boolean isWrapped = valueType.toClass() == ResponseEntity.class || valueType.toClass() == Optional.class;
        return (isWrapped ? valueType.getGeneric(0) : valueType).getType();
    }

    /** False for a status handler's own exception. After one that does not throw, Spring tries the body as the value. */
    private static boolean leavesItToUs(RuntimeException thrown, RestClientResponseException answer) {
        return thrown instanceof RestClientResponseException same
                ? same.getStatusCode().equals(answer.getStatusCode())
                : thrown instanceof UnknownContentTypeException
                        || (thrown.getClass() == RestClientException.class
                                && (thrown.getCause() instanceof HttpMessageNotReadableException
                                        || thrown.getCause() instanceof IOException));
    }

    private static RuntimeException explained(RuntimeException thrown) {
        if (thrown instanceof InvalidMediaTypeException) {
            return new RestClientException("The content type of the answer is not valid.", thrown);
        }
        if (thrown.getClass() == RestClientException.class
                && Causes.of(thrown).anyMatch(Exchanges::isClosedByTheJdksTimeout)) {
            return new RestClientException(
                    "The read time-out struck within the body.",
                    new HttpTimeoutException("Read timed out").initCause(thrown));
        }
        return thrown;
    }

    /** With the JDK's client, Spring only closes the stream. One that the server cut has a cause that says so. */
    private static boolean isClosedByTheJdksTimeout(Throwable thrown) {
        return thrown instanceof IOException
                && "closed".equals(thrown.getMessage())
                && Stream.of(thrown.getStackTrace())
                        .limit(1)
                        .anyMatch(frame -> frame.getClassName().startsWith("jdk.internal.net.http."))
                && (thrown.getCause() == null
                        || "subscription cancelled".equals(thrown.getCause().getMessage()));
    }

    static boolean isVoid(ParameterizedTypeReference<?> type) {
        return type.getType() == Void.class;
    }

    static Result<?, ?> ok(
            ResponseEntity<?> entity, Class<?> valueType, Function<String, RuntimeException> unreadable) {
        Object body = entity.getBody();
        if (valueType == ResponseEntity.class) {
            return Result.ok(entity);
        }
        if (valueType == HttpHeaders.class) {
            return Result.ok(entity.getHeaders());
        }
        if (valueType == Optional.class) {
            return Result.ok(Optional.ofNullable(body));
        }
        if (KotlinTypes.isVoid(valueType)) {
            return valueType == Void.class ? Result.ok() : Result.ok(requireNonNull(KotlinTypes.instanceOf(valueType)));
        }
        if (body != null) {
            return Result.ok(body);
        }
        if (valueType == String.class || valueType == byte[].class) {
            return Result.ok(valueType == String.class ? "" : new byte[0]);
        }
        throw unreadable.apply(
                "The answer is a " + entity.getStatusCode().value() + " whose body is empty or null, where a "
                        + valueType.getName() + " was expected. Declare Void or Optional if it may have none.");
    }
}
