package dev.risky.spring.web;

import dev.risky.Result;
import dev.risky.spring.http.BodyTypes;
import dev.risky.spring.http.UnwrappedReturnValue;
import dev.risky.spring.returns.ResultWrappers;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.lang.reflect.Type;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.HttpOutputMessage;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.converter.SmartHttpMessageConverter;
import org.springframework.web.servlet.function.EntityResponse;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;

/**
 * Writes the Result in the body of one route's response. This is a converter because only a converter is told the
 * body's declared type.
 */
record RouteBodyHttpMessageConverter(
        ServerRequest request, HttpServletResponse response, Supplier<ErrorResponder> responder)
        implements ServerResponse.Context, SmartHttpMessageConverter<Object> {

    @Override
    public List<HttpMessageConverter<?>> messageConverters() {
        return Stream.concat(Stream.of(this), request.messageConverters().stream())
                .toList();
    }

    @Override
    public boolean canWrite(ResolvableType type, Class<?> body, @Nullable MediaType mediaType) {
        return Result.class.isAssignableFrom(body) || ResultWrappers.isImmediate(body);
    }

    @Override
    public void write(
            Object body,
            ResolvableType type,
            @Nullable MediaType mediaType,
            HttpOutputMessage output,
            @Nullable Map<String, Object> hints)
            throws IOException {
        UnwrappedReturnValue unwrapped = UnwrappedReturnValue.of(body);
        if (unwrapped.content() instanceof Result.Err<?, ?> err) {
            responder.get().answer(err, unwrapped.headers(), false, request.servletRequest(), response);
        } else if (!unwrapped.hadOk()) {
            writePlain(body, type);
        } else {
            new ServletResponseHeaders(response).put(unwrapped.headers());
            if (unwrapped.entity() instanceof ResponseEntity<?> entity) {
                response.setStatus(entity.getStatusCode().value());
            }
            writePlain(unwrapped.body(), unwrapped.bodyType(BodyTypes.in(type)));
        }
    }

    private void writePlain(@Nullable Object body, ResolvableType declared) throws IOException {
        if (body == null) {
            return;
        }
        Type type = declared.toClass() == Object.class ? body.getClass() : declared.getType();
        try {
            EntityResponse.fromObject(body, ParameterizedTypeReference.forType(type))
                    .status(response.getStatus())
                    .build()
                    .writeTo(request.servletRequest(), response, request::messageConverters);
        } catch (ServletException refused) {
            throw new UndeclaredThrowableException(refused);
        }
    }

    @Override
    public List<MediaType> getSupportedMediaTypes() {
        return List.of();
    }

    @Override
    public boolean canRead(ResolvableType type, @Nullable MediaType mediaType) {
        return false;
    }

    @Override
    public Object read(ResolvableType type, HttpInputMessage input, @Nullable Map<String, Object> hints) {
        throw new UnsupportedOperationException("This converter only writes.");
    }
}
