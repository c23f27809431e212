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

/** Holds the message converters of one RestClient, so that Risky reads an error response as that client would. */
record ClientConverters(List<HttpMessageConverter<?>> all) {

    /**
     * Finds the converters of a RestClient or of one of its requests. A client that is not Spring's own, such as a
     * mock, gets Spring's default converters.
     */
    @SuppressWarnings("unchecked")
    static ClientConverters of(Object clientOrRequest) {
        Object client = REST_CLIENT_OF_REQUEST.isOwner(clientOrRequest)
                ? requireNonNull(REST_CLIENT_OF_REQUEST.get(clientOrRequest))
                : clientOrRequest;
        return new ClientConverters((List<HttpMessageConverter<?>>) requireNonNull(
                REST_CLIENT_CONVERTERS.get(REST_CLIENT_CONVERTERS.isOwner(client) ? client : RestClient.create())));
    }

    @Nullable
    Object read(ClientHttpResponse response, ResolvableType type) {
        try {
            return new HttpMessageConverterExtractor<>(type.getType(), all).extractData(response);
        } catch (IOException unreadable) {
            throw new RestClientException("The answer cannot be read as a " + type, unreadable);
        }
    }

    /** Returns the converter that reads the client's JSON values. */
    Optional<?> forJson() {
        return all.stream()
                .filter(converter -> converter.canRead(Map.class, MediaType.APPLICATION_JSON))
                .findFirst();
    }
}
