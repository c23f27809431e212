package dev.risky.spring.client;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import java.io.ByteArrayOutputStream;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ResolvableType;
import org.springframework.core.codec.CodecException;
import org.springframework.core.codec.DecodingException;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.core.io.buffer.DefaultDataBufferFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.codec.DecoderHttpMessageReader;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientResponseException;
import org.springframework.web.reactive.function.client.support.WebClientAdapter;
import org.springframework.web.service.invoker.HttpRequestValues;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Signal;

/**
 * Makes a Result of each request through one WebClient. A failure that is none of the declared errors is signalled, for
 * the conversion rules to handle.
 */
final class ReactiveExchanges {
    /** Holds the error response to one subscription's request. It travels in Reactor's context. */
    private static final class CurrentError {
        volatile @Nullable ClientErrorResponse response;
    }

    private final ProblemDecoder decoder;
    private final ClientProperties limits;
    private final WebClientAdapter adapter;

    ReactiveExchanges(WebClient.Builder copy, ProblemDecoder decoder, ClientProperties limits) {
        this.decoder = decoder;
        this.limits = limits;
        this.adapter = WebClientAdapter.create(copy.filters(filters -> filters.add(0, this::intercept))
                .defaultStatusHandler(
                        ClientErrorResponse::isError,
                        response -> currentError()
                                .map(current -> requireNonNull(current.response).exception()))
                .build());
    }

    private static Mono<CurrentError> currentError() {
        return Mono.deferContextual(context -> Mono.just(context.get(CurrentError.class)));
    }

    Mono<Result<?, ?>> run(HttpRequestValues values, ResultBody body) {
        return Mono.defer(() -> {
            CurrentError current = new CurrentError();
            return send(values, body.type())
                    .onErrorMap(
                            InvalidMediaTypeException.class,
                            invalid -> new DecodingException(ResultBody.INVALID_CONTENT_TYPE, invalid))
                    .materialize()
                    .flatMap(signal -> toResult(signal, current.response, body))
                    .contextWrite(context -> context.put(CurrentError.class, current));
        });
    }

    /** Sends the request. A body that is declared as a stream, such as a Flux, is read when the caller subscribes to it. */
    private Mono<? extends ResponseEntity<?>> send(HttpRequestValues values, Type type) {
        if (type == Void.class) {
            return adapter.exchangeForBodilessEntityMono(values);
        }
        ResolvableType body = ResolvableType.forType(type);
        ReactiveAdapter stream = adapter.getReactiveAdapterRegistry().getAdapter(body.toClass());
        if (stream == null) {
            return adapter.exchangeForEntityMono(values, ParameterizedTypeReference.forType(type));
        }
        return adapter.exchangeForEntityFlux(
                        values,
                        ParameterizedTypeReference.forType(body.getGeneric(0).getType()))
                .map(entity -> ResponseEntity.status(entity.getStatusCode())
                        .headers(entity.getHeaders())
                        .body(stream.fromPublisher(requireNonNull(entity.getBody()))));
    }

    private Mono<Result<?, ?>> toResult(
            Signal<? extends ResponseEntity<?>> signal, @Nullable ClientErrorResponse error, ResultBody body) {
        Throwable thrown = signal.getThrowable();
        if (error != null && (thrown == null || isCausedBy(thrown, error))) {
            return Mono.justOrEmpty(decoder.decode(error, body.errorType()))
                    .switchIfEmpty(Mono.error(error.exception()));
        }
        return thrown != null
                ? Mono.error(thrown)
                : Mono.just(body.toOk(requireNonNull(signal.get()), DecodingException::new));
    }

    /**
     * Returns whether the exception only reports the error response, and is not one that the application's status
     * handler chose. If that handler gives none, Spring tries to read the error's body as the value, which may fail.
     */
    private static boolean isCausedBy(Throwable thrown, ClientErrorResponse error) {
        return thrown instanceof WebClientResponseException same
                ? same.getStatusCode().value() == error.status()
                : thrown instanceof CodecException;
    }

    /** Runs outside the application's filters, so it sees their final response before any status handler does. */
    private Mono<ClientResponse> intercept(ClientRequest request, ExchangeFunction next) {
        return next.exchange(request)
                .flatMap(response -> ClientErrorResponse.isError(response.statusCode())
                        ? read(response).flatMap(body -> recordError(response, body))
                        : Mono.just(response));
    }

    /** Returns as much of the body as arrives within the limits. Either limit cancels, which closes the connection. */
    private Mono<byte[]> read(ClientResponse response) {
        return DataBufferUtils.takeUntilByteCount(
                        response.body((message, context) -> message.getBody()),
                        limits.maxErrorBody().toBytes())
                .map(ReactiveExchanges::bytesOf)
                .take(limits.errorBodyTimeout())
                .onErrorComplete()
                .collect(ByteArrayOutputStream::new, ByteArrayOutputStream::writeBytes)
                .map(ByteArrayOutputStream::toByteArray)
                .doOnNext(body -> {
                    if (body.length == limits.maxErrorBody().toBytes()) {
                        limits.reportCutBody();
                    }
                });
    }

    private static byte[] bytesOf(DataBuffer buffer) {
        byte[] bytes = new byte[buffer.readableByteCount()];
        DataBufferUtils.release(buffer.read(bytes));
        return bytes;
    }

    /** Records an error response, and returns a copy whose body can be read again. */
    private static Mono<ClientResponse> recordError(ClientResponse response, byte[] body) {
        HttpHeaders headers = response.headers().asHttpHeaders();
        Optional<?> jsonDecoder = response.strategies().messageReaders().stream()
                .filter(reader -> reader.canRead(ResolvableType.forClass(Map.class), MediaType.APPLICATION_JSON))
                .findFirst()
                .map(reader -> reader instanceof DecoderHttpMessageReader<?> decoding ? decoding.getDecoder() : reader);
        return copyOf(response, body).createException().zipWith(currentError(), (exception, current) -> {
            current.response =
                    new ClientErrorResponse(response.statusCode().value(), headers, () -> body, exception, jsonDecoder);
            return copyOf(response, body);
        });
    }

    private static ClientResponse copyOf(ClientResponse response, byte[] body) {
        return ClientResponse.create(response.statusCode(), response.strategies())
                .request(response.request())
                .headers(copy -> response.headers().asHttpHeaders().forEach(copy::addAll))
                .body(Flux.just(DefaultDataBufferFactory.sharedInstance.wrap(body)))
                .build();
    }
}
