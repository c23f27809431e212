package dev.risky.spring.client;

import static dev.risky.spring.compat.ForeignMember.REST_CLIENT_CONVERTERS;
import static dev.risky.spring.compat.ForeignMember.REST_CLIENT_OF_REQUEST;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.client.HttpMessageConverterExtractor;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientException;

/** The message converters of one client, for the answers that Risky reads in its place. */
record ClientConverters(List<HttpMessageConverter<?>> all) {

    /** Takes a RestClient or one of its requests. One that is not Spring's own, such as a mock, gets Spring's defaults. */
    @SuppressWarnings("unchecked")
    static ClientConverters of(Object clientOrRequest) {
        Object client = REST_CLIENT_OF_REQUEST.isOwner(clientOrRequest)
                ? requireNonNull(REST_CLIENT_OF_REQUEST.get(clientOrRequest))
                : clientOrRequest;
        return new ClientConverters((List<HttpMessageConverter<?>>) requireNonNull(
                REST_CLIENT_CONVERTERS.get(REST_CLIENT_CONVERTERS.isOwner(client) ? client : RestClient.create())));
    }

    @Nullable
    Object read(ClientHttpResponse answer, ResolvableType type) {
        try {
            return new HttpMessageConverterExtractor<>(type.getType(), all).extractData(answer);
        } catch (IOException unreadable) {
            throw new RestClientException("The answer cannot be read as a " + type, unreadable);
        }
    }

    /** The converter that reads the client's JSON values. */
    Optional<?> forJson() {
        return all.stream()
                .filter(converter -> converter.canRead(Map.class, MediaType.APPLICATION_JSON))
                .findFirst();
    }
}
