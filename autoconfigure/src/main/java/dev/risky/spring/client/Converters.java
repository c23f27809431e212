package dev.risky.spring.client;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.json.JsonReading;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.core.ResolvableType;
import org.springframework.http.MediaType;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.client.HttpMessageConverterExtractor;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientException;

/** The message converters of one client, for the answers that Risky reads in its place. */
record Converters(List<HttpMessageConverter<?>> all) {

    private static final String FIELD = "messageConverters";

    /** Of a RestClient or of one of its requests, neither of which has a getter. A stand-in for one gets Spring's defaults. */
    @SuppressWarnings("unchecked")
    static Converters of(Object clientOrRequest) {
        DirectFieldAccessor fields = new DirectFieldAccessor(clientOrRequest);
        if (fields.isReadableProperty(FIELD)) {
            return new Converters((List<HttpMessageConverter<?>>) requireNonNull(fields.getPropertyValue(FIELD)));
        }
        return of(
                fields.isReadableProperty("this$0")
                        ? requireNonNull(fields.getPropertyValue("this$0"))
                        : RestClient.create());
    }

    @Nullable
    Object read(ClientHttpResponse answer, ResolvableType type) {
        try {
            return new HttpMessageConverterExtractor<>(type.getType(), all).extractData(answer);
        } catch (IOException unreadable) {
            throw new RestClientException("The answer cannot be read as a " + type, unreadable);
        }
    }

    /** By the Jackson that reads the client's values. For any other library, by the application's. */
    JsonReading reading(ApplicationJson json) {
        return all.stream()
                .filter(converter -> converter.canRead(Map.class, MediaType.APPLICATION_JSON))
                .findFirst()
                .flatMap(json::mappingOf)
                .orElseGet(json::mapping)
                .reading();
    }
}
