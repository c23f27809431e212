package dev.risky.spring.webflux;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Result;
import dev.risky.spring.http.BodyTypes;
import dev.risky.spring.http.UnwrappedReturnValue;
import dev.risky.spring.returns.ResultWrappers;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ReactiveHttpOutputMessage;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.HttpMessageWriter;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.reactive.result.view.ViewResolver;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Writes the Result in the body of one route's response. This is a writer because only a writer is told the body's
 * declared type.
 */
record RouteBodyHttpMessageWriter(ServerWebExchange exchange, ServerResponse.Context delegate, ProblemWriter problems)
        implements ServerResponse.Context, HttpMessageWriter<Object> {
    @Override
    public List<HttpMessageWriter<?>> messageWriters() {
        return Stream.concat(Stream.of(this), delegate.messageWriters().stream())
                .toList();
    }

    @Override
    public List<ViewResolver> viewResolvers() {
        return delegate.viewResolvers();
    }

    @Override
    public List<MediaType> getWritableMediaTypes() {
        return List.of();
    }

    @Override
    public boolean canWrite(ResolvableType type, @Nullable MediaType mediaType) {
        Class<?> body = type.toClass();
        return Result.class.isAssignableFrom(body) || body == Object.class || ResultWrappers.isImmediate(body);
    }

    @Override
    public Mono<Void> write(
            Publisher<?> body,
            ResolvableType type,
            @Nullable MediaType mediaType,
            ReactiveHttpOutputMessage output,
            Map<String, Object> hints) {
        if (!(body instanceof Mono<?> one)) {
            return writePlain(body, type, hints);
        }
        return one.singleOptional().flatMap(given -> {
            UnwrappedReturnValue unwrapped = UnwrappedReturnValue.of(given.orElse(null));
            if (unwrapped.hasResult()) {
                return ReactiveValues.await(unwrapped, content -> answer(content, type, hints));
            }
            return given.isEmpty() && type.toClass() == Result.class
                    ? Mono.error(
                            new IllegalStateException(
                                    "A route's body is an empty Mono in place of a Result. Give Result.ok(...) or Result.err(...)."))
                    : writePlain(Mono.justOrEmpty(given), type, hints);
        });
    }

    private Mono<Void> answer(UnwrappedReturnValue unwrapped, ResolvableType declared, Map<String, Object> hints) {
        if (unwrapped.content() instanceof Result.Err<?, ?> err) {
            return problems.answer(err, unwrapped.headers(), exchange);
        }
        new ReactiveResponseHeaders(exchange.getResponse()).put(unwrapped.headers());
        if (unwrapped.entity() instanceof ResponseEntity<?> entity) {
            exchange.getResponse().setStatusCode(entity.getStatusCode());
        }
        Object body = unwrapped.body();
        ResolvableType type = unwrapped.bodyType(BodyTypes.in(declared));
        if (body instanceof Publisher<?> stream) {
            return writePlain(stream, type.as(Publisher.class).getGeneric(0), hints);
        }
        if (body == null) {
            return Mono.empty();
        }
        return writePlain(
                Mono.just(body), type.toClass() == Object.class ? ResolvableType.forInstance(body) : type, hints);
    }

    private Mono<Void> writePlain(Object body, ResolvableType element, Map<String, Object> hints) {
        Type type = BodyTypes.resolved(element).getType();
        return ServerResponse.status(requireNonNullElse(exchange.getResponse().getStatusCode(), HttpStatus.OK))
                .hints(all -> all.putAll(hints))
                .body(body, ParameterizedTypeReference.forType(type))
                .flatMap(response -> response.writeTo(exchange, delegate));
    }
}
