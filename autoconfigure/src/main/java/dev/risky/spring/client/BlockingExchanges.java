package dev.risky.spring.client;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import java.io.IOException;
import java.lang.reflect.Type;
import java.util.Optional;
import java.util.function.Function;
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
final class BlockingExchanges {
    /** Sends the request, and reads its body as this type. */
    interface Request extends Function<ParameterizedTypeReference<?>, ResponseEntity<?>> {}

    /** Spring throws an IllegalArgumentException for it, which no rule for a client's exceptions would take. */
    static final String INVALID_CONTENT_TYPE = "The content type of the answer is not valid.";

    private final ProblemDecoder decoder;

    BlockingExchanges(ProblemDecoder decoder) {
        this.decoder = decoder;
    }

    Result<?, ?> run(Request request, ClientConverters converters, ResolvableType valueType, ResolvableType errorType) {
        RestClientResponseException outer = ErrorResponses.swap(null);
        ResponseEntity<?> entity = null;
        RuntimeException thrown = null;
        RestClientResponseException answer;
        try {
            entity = request.apply(ParameterizedTypeReference.forType(bodyType(valueType)));
        } catch (RuntimeException failure) {
            thrown = failure;
        } finally {
            answer = ErrorResponses.swap(outer);
        }
        if (answer != null && (thrown == null || leavesItToUs(thrown, answer))) {
            RestClientResponseException undecoded = thrown instanceof RestClientResponseException own ? own : answer;
            ClientErrorResponse refusal = new ClientErrorResponse(
                    answer.getStatusCode().value(),
                    requireNonNull(answer.getResponseHeaders()),
                    answer::getResponseBodyAsByteArray,
                    answer);
            return Result.err(
                    decoder.decode(refusal, converters.forJson(), errorType).orElseThrow(() -> undecoded));
        }
        if (thrown != null) {
            throw thrown instanceof InvalidMediaTypeException
                    ? new RestClientException(INVALID_CONTENT_TYPE, thrown)
                    : thrown;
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
