package dev.risky.spring.client.feign;

import dev.risky.Result;
import dev.risky.spring.client.ClientResponses;
import feign.FeignException;
import feign.Response;
import feign.codec.DecodeException;
import feign.codec.Decoder;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.ResponseEntity;

/** Has the client's own decoder read the value of a Result, and makes the Ok. */
record OkDecoder(Decoder delegate) implements Decoder {

    @Override
    public @Nullable Object decode(Response response, Type type) throws IOException {
        if (!(type instanceof ParameterizedType declared && declared.getRawType() == Result.class)) {
            return delegate.decode(response, type);
        }
        ResolvableType resultType = ResolvableType.forType(type);
        // With dismiss404, Feign sends a 404 here and not to the error decoder. Only an Optional can be empty for it.
        if (FeignMessages.isErrorStatus(response.status())) {
            if (resultType.getGeneric(0).toClass() == Optional.class) {
                return Result.ok(Optional.empty());
            }
            throw FeignException.errorStatus(
                    response.request().requestTemplate().methodMetadata().configKey(), response);
        }
        Type bodyType = ClientResponses.bodyType(resultType);
        ResponseEntity<?> entity = ResponseEntity.status(response.status())
                .headers(FeignMessages.toHttpHeaders(response.headers()))
                .body(bodyType == Void.class ? null : delegate.decode(response, bodyType));
        return ClientResponses.toOk(
                entity, resultType, message -> new DecodeException(response.status(), message, response.request()));
    }
}
