package dev.risky.spring.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;

/**
 * Holds a response whose status is not 2xx.
 *
 * @param exception the exception that the client throws for this response
 * @param jsonReader the client's message converter or decoder for JSON
 */
record ClientErrorResponse(
        int status, HttpHeaders headers, Supplier<byte[]> body, RuntimeException exception, Optional<?> jsonReader) {

    static boolean isError(HttpStatusCode status) {
        return !status.is2xxSuccessful();
    }

    /** Returns the charset that the content type names, if it names one. */
    static @Nullable Charset charset(HttpHeaders headers) {
        MediaType type = headers.getContentType();
        return type == null ? null : type.getCharset();
    }

    /**
     * Returns the body in a Unicode encoding, because a JSON parser reads no other. The parser skips a byte order mark.
     */
    byte[] jsonBody() {
        Charset charset = charset(headers);
        return charset == null ? body.get() : new String(body.get(), charset).getBytes(UTF_8);
    }
}
