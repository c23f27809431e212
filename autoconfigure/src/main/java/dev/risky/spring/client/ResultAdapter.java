package dev.risky.spring.client;

import dev.risky.Result;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.ParameterizedTypeReference;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ResponseEntity;
import org.springframework.web.service.invoker.HttpExchangeAdapter;
import org.springframework.web.service.invoker.HttpRequestValues;

/** Serves the methods of an HTTP interface that return a Result, and passes all others on untouched. */
final class ResultAdapter implements HttpExchangeAdapter {

    private final HttpExchangeAdapter plain;
    private final HttpExchangeAdapter forResults;
    private final Exchanges exchanges;
    private final Converters converters;
    private final @Nullable Class<?> serviceType;

    /** Spring 7 resolves a generic interface's variables itself, and needs no service type. */
    ResultAdapter(
            HttpExchangeAdapter plain,
            HttpExchangeAdapter forResults,
            Exchanges exchanges,
            Converters converters,
            @Nullable Class<?> serviceType) {
        this.plain = plain;
        this.forResults = forResults;
        this.exchanges = exchanges;
        this.converters = converters;
        this.serviceType = serviceType;
    }

    @Override
    @SuppressWarnings("unchecked") // T is that Result.
    public <T> @Nullable T exchangeForBody(HttpRequestValues values, ParameterizedTypeReference<T> bodyType) {
        ResolvableType type = ResolvableType.forType(GenericTypeResolver.resolveType(bodyType.getType(), serviceType));
        if (type.toClass() != Result.class) {
            return plain.exchangeForBody(values, bodyType);
        }
        return (T) exchanges.run(body -> send(values, body), converters, type.getGeneric(0), type.getGeneric(1));
    }

    private ResponseEntity<?> send(HttpRequestValues values, ParameterizedTypeReference<?> body) {
        return Exchanges.isVoid(body)
                ? forResults.exchangeForBodilessEntity(values)
                : forResults.exchangeForEntity(values, body);
    }

    @Override
    public boolean supportsRequestAttributes() {
        return plain.supportsRequestAttributes();
    }

    @Override
    public void exchange(HttpRequestValues values) {
        plain.exchange(values);
    }

    @Override
    public HttpHeaders exchangeForHeaders(HttpRequestValues values) {
        return plain.exchangeForHeaders(values);
    }

    @Override
    public ResponseEntity<Void> exchangeForBodilessEntity(HttpRequestValues values) {
        return plain.exchangeForBodilessEntity(values);
    }

    @Override
    public <T> ResponseEntity<T> exchangeForEntity(HttpRequestValues values, ParameterizedTypeReference<T> bodyType) {
        return plain.exchangeForEntity(values, bodyType);
    }
}
