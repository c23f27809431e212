package dev.risky.spring.webflux;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.reactivestreams.Subscription;
import org.springframework.core.ResolvableType;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferFactory;
import org.springframework.http.MediaType;
import org.springframework.http.codec.HttpMessageEncoder;
import org.springframework.http.server.reactive.ServerHttpRequest;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.util.MimeType;
import reactor.core.CoreSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * Adds a stack frame while the server's Jackson encoder writes a value, and changes nothing else.
 * {@code ResponseBodies} looks for that frame to tell a response from a WebClient's request.
 */
record ResponseEncoder<T>(HttpMessageEncoder<T> jackson) implements HttpMessageEncoder<T> {

    @Override
    public Flux<DataBuffer> encode(
            Publisher<? extends T> values,
            DataBufferFactory buffers,
            ResolvableType type,
            @Nullable MimeType mimeType,
            @Nullable Map<String, Object> hints) {
        Function<? super Publisher<T>, ? extends Publisher<T>> forwarded =
                Operators.<T, T>lift((operator, encoder) -> new ForwardingSubscriber<>(encoder));
        // The encoder writes a Mono as one value, and any other publisher as an array or a stream.
        return jackson.encode(
                values instanceof Mono<?>
                        ? Mono.<T>from(values).hide().transform(forwarded)
                        : Flux.<T>from(values).hide().transform(forwarded),
                buffers,
                type,
                mimeType,
                hints);
    }

    @Override
    public DataBuffer encodeValue(
            T value,
            DataBufferFactory buffers,
            ResolvableType type,
            @Nullable MimeType mimeType,
            @Nullable Map<String, Object> hints) {
        return jackson.encodeValue(value, buffers, type, mimeType, hints);
    }

    @Override
    public boolean canEncode(ResolvableType type, @Nullable MimeType mimeType) {
        return jackson.canEncode(type, mimeType);
    }

    @Override
    public List<MimeType> getEncodableMimeTypes() {
        return jackson.getEncodableMimeTypes();
    }

    @Override
    public List<MimeType> getEncodableMimeTypes(ResolvableType type) {
        return jackson.getEncodableMimeTypes(type);
    }

    @Override
    public List<MediaType> getStreamingMediaTypes() {
        return jackson.getStreamingMediaTypes();
    }

    @Override
    public Map<String, Object> getEncodeHints(
            ResolvableType actualType,
            ResolvableType elementType,
            @Nullable MediaType mediaType,
            ServerHttpRequest request,
            ServerHttpResponse response) {
        return jackson.getEncodeHints(actualType, elementType, mediaType, request, response);
    }

    private record ForwardingSubscriber<T>(CoreSubscriber<? super T> encoder) implements CoreSubscriber<T> {
        @Override
        public Context currentContext() {
            return encoder.currentContext();
        }

        @Override
        public void onSubscribe(Subscription subscription) {
            encoder.onSubscribe(subscription);
        }

        @Override
        public void onNext(T value) {
            encoder.onNext(value);
        }

        @Override
        public void onError(Throwable thrown) {
            encoder.onError(thrown);
        }

        @Override
        public void onComplete() {
            encoder.onComplete();
        }
    }
}
