package dev.risky.spring.client;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ParameterizedTypeReference;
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
import org.springframework.http.codec.HttpMessageReader;
import org.springframework.web.reactive.function.client.ClientRequest;
import org.springframework.web.reactive.function.client.ClientResponse;
import org.springframework.web.reactive.function.client.ExchangeFunction;
import org.springframework.web.reactive.function.client.WebClient;
import org.springframework.web.reactive.function.client.WebClientResponseException;
import org.springframework.web.reactive.function.client.support.WebClientAdapter;
import org.springframework.web.service.invoker.HttpRequestValues;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Makes a Result of one request through a WebClient. What is neither a value nor one of the errors is signalled, for the rules. */
final class ReactiveExchanges {
    /** What one subscription's request was refused with. It travels in Reactor's context. */
    private static final class InHand {
        volatile @Nullable ClientErrorResponse refusal;
        volatile List<HttpMessageReader<?>> readers = List.of();

        /** The decoder that reads the client's JSON values. */
        Optional<?> jsonDecoder() {
            return readers.stream()
                    .filter(reader -> reader.canRead(ResolvableType.forClass(Map.class), MediaType.APPLICATION_JSON))
                    .findFirst()
                    .map(reader ->
                            reader instanceof DecoderHttpMessageReader<?> decoding ? decoding.getDecoder() : reader);
        }
    }

    private final ProblemDecoder decoder;
    private final ClientProperties limits;
    private final WebClientAdapter adapter;

    ReactiveExchanges(WebClient.Builder copy, ProblemDecoder decoder, ClientProperties limits) {
        this.decoder = decoder;
        this.limits = limits;
        this.adapter = WebClientAdapter.create(copy.filters(filters -> filters.add(0, this::intercept))
                .defaultStatusHandler(
                        ErrorResponses::isOne,
                        response -> Mono.deferContextual(
                                context -> Mono.just(requireNonNull(context.get(InHand.class).refusal)
                                        .exception())))
                .build());
    }

    Mono<Result<?, ?>> run(HttpRequestValues values, ResolvableType valueType, ResolvableType errorType) {
        ParameterizedTypeReference<?> body = ParameterizedTypeReference.forType(BlockingExchanges.bodyType(valueType));
        return Mono.defer(() -> {
            InHand answer = new InHand();
            Mono<? extends ResponseEntity<?>> sent = BlockingExchanges.isVoid(body)
                    ? adapter.exchangeForBodilessEntityMono(values)
                    : adapter.exchangeForEntityMono(values, body);
            return sent.onErrorMap(
                            InvalidMediaTypeException.class,
                            invalid -> new DecodingException(BlockingExchanges.INVALID_CONTENT_TYPE, invalid))
                    .materialize()
                    .<Result<?, ?>>flatMap(signal -> {
                        ClientErrorResponse refusal = answer.refusal;
                        Throwable thrown = signal.getThrowable();
                        if (refusal != null && (thrown == null || leavesItToUs(thrown, refusal))) {
                            return Mono.justOrEmpty(decoder.decode(refusal, answer.jsonDecoder(), errorType))
                                    .<Result<?, ?>>map(Result::err)
                                    .switchIfEmpty(Mono.error(refusal.exception()));
                        }
                        return thrown != null
                                ? Mono.error(thrown)
                                : Mono.just(BlockingExchanges.ok(
                                        requireNonNull(signal.get()), valueType.toClass(), DecodingException::new));
                    })
                    .contextWrite(context -> context.put(InHand.class, answer));
        });
    }

    /** False for a status handler's own exception. After one that gives none, Spring tries the body as the value. */
    private static boolean leavesItToUs(Throwable thrown, ClientErrorResponse refusal) {
        return thrown instanceof WebClientResponseException same
                ? same.getStatusCode().value() == refusal.status()
                : thrown instanceof CodecException;
    }

    /** Goes outside the application's filters, and so sees the answer that they settle on, before any status handler. */
    private Mono<ClientResponse> intercept(ClientRequest request, ExchangeFunction rest) {
        return rest.exchange(request)
                .flatMap(response -> !ErrorResponses.isOne(response.statusCode())
                        ? Mono.just(response)
                        : Mono.deferContextual(context ->
                                read(response).map(body -> take(response, body, context.get(InHand.class)))));
    }

    /** As much as arrives in time. The cancel at either limit closes the connection. */
    private Mono<byte[]> read(ClientResponse response) {
        return DataBufferUtils.takeUntilByteCount(
                        response.body((message, context) -> message.getBody()),
                        limits.maxErrorBody().toBytes())
                .map(ReactiveExchanges::bytesOf)
                .take(limits.errorBodyTimeout())
                .onErrorComplete()
                .collect(ByteArrayOutputStream::new, ByteArrayOutputStream::writeBytes)
                .map(ByteArrayOutputStream::toByteArray);
    }

    private static byte[] bytesOf(DataBuffer buffer) {
        byte[] bytes = new byte[buffer.readableByteCount()];
        DataBufferUtils.release(buffer.read(bytes));
        return bytes;
    }

    private static ClientResponse take(ClientResponse response, byte[] body, InHand answer) {
        HttpHeaders headers = response.headers().asHttpHeaders();

        WebClientResponseException exception = WebClientResponseException.create(
                response.statusCode(), "", headers, body, ClientErrorResponse.charset(headers), response.request());
        answer.refusal = new ClientErrorResponse(response.statusCode().value(), headers, () -> body, exception);
        answer.readers = response.strategies().messageReaders();

        return ClientResponse.create(response.statusCode(), response.strategies())
                .request(response.request())
                .headers(copy -> headers.forEach(copy::addAll))
                .body(Flux.just(DefaultDataBufferFactory.sharedInstance.wrap(body)))
                .build();
    }
}
