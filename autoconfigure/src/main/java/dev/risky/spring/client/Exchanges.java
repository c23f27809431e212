package dev.risky.spring.client;

import dev.risky.Result;
import java.util.Optional;
import java.util.function.Function;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.ResponseEntity;
import org.springframework.web.client.RestClientException;
import org.springframework.web.client.RestClientResponseException;

/** Makes a Result of one request. What is neither a value nor one of the errors is thrown, for the rules to convert. */
final class Exchanges {
    /** Sends the request, and reads its body as this type. */
    interface Request extends Function<ParameterizedTypeReference<?>, ResponseEntity<?>> {}

    private final ProblemDecoder decoder;

    Exchanges(ProblemDecoder decoder) {
        this.decoder = decoder;
    }

    Result<?, ?> run(Request request, ResolvableType valueType, ResolvableType errorType) {
        boolean isWrapped = valueType.toClass() == ResponseEntity.class || valueType.toClass() == Optional.class;
        ResolvableType bodyType = isWrapped ? valueType.getGeneric(0) : valueType;
        try {
            ResponseEntity<?> entity = request.apply(ParameterizedTypeReference.forType(bodyType.getType()));
            if (ErrorAnswers.isOne(entity.getStatusCode())) {
                // A status handler of the application's has let it pass.
                throw ErrorAnswers.exception(
                        entity.getStatusCode().toString(), entity.getStatusCode(), entity.getHeaders(), new byte[0]);
            }
            return ok(entity, valueType.toClass());
        } catch (InvalidMediaTypeException unreadable) {
            throw new RestClientException("The content type of the answer is not valid.", unreadable);
        } catch (RestClientResponseException answer) {
            return Result.err(decoder.decode(answer, errorType).orElseThrow(() -> answer));
        }
    }

    static boolean isVoid(ParameterizedTypeReference<?> type) {
        return type.getType() == Void.class;
    }

    private static Result<?, ?> ok(ResponseEntity<?> entity, Class<?> valueType) {
        Object body = entity.getBody();
        if (valueType == ResponseEntity.class) {
            return Result.ok(entity);
        }
        if (valueType == Optional.class) {
            return Result.ok(Optional.ofNullable(body));
        }
        if (valueType == Void.class) {
            return Result.ok();
        }
        if (body != null) {
            return Result.ok(body);
        }
        if (valueType == String.class || valueType == byte[].class) {
            return Result.ok(valueType == String.class ? "" : new byte[0]);
        }
        throw new RestClientException(
                "The answer is a " + entity.getStatusCode().value() + " whose body is empty or null, where a "
                        + valueType.getName() + " was expected. Declare Void or Optional if it may have none.");
    }
}
