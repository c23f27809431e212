package dev.risky.spring.web;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.json.ApplicationJson;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.util.LinkedCaseInsensitiveMap;

/**
 * Writes an error's response straight to the client. It goes past content negotiation, views and body advice, which
 * are about a handler's success and could turn the error into another one.
 */
final class ErrorWriter {

    private static final Log log = LogFactory.getLog(ErrorWriter.class);

    /** What the handler may have said of a body that is not going to be sent. */
    private static final List<String> ABOUT_THE_SUCCESS = List.of(
            HttpHeaders.CONTENT_TYPE,
            HttpHeaders.CONTENT_LENGTH,
            HttpHeaders.CONTENT_DISPOSITION,
            HttpHeaders.CONTENT_ENCODING,
            HttpHeaders.ETAG,
            HttpHeaders.LAST_MODIFIED,
            HttpHeaders.LOCATION);

    private final ApplicationJson json;
    private final Supplier<List<HttpMessageConverter<?>>> converters;

    ErrorWriter(ApplicationJson json, Supplier<List<HttpMessageConverter<?>>> converters) {
        this.json = json;
        this.converters = converters;
    }

    void write(ResponseEntity<?> entity, HttpServletResponse response) throws IOException {
        if (response.isCommitted()) {
            return;
        }
        ServletOutputStream out = startAfresh(response);
        setHead(entity, response);
        Object body = entity.getBody();
        if (body instanceof FlatProblem problem) {
            byte[] bytes = bytesOf(problem);
            response.setContentLength(bytes.length);
            out.write(bytes);
        } else if (body != null) {
            convert(
                    body,
                    requireNonNullElse(entity.getHeaders().getContentType(), MediaType.APPLICATION_PROBLEM_JSON),
                    response);
        }
    }

    /** A header that is there already wins: Spring Security's challenge says more than ours. */
    static void setHead(ResponseEntity<?> entity, HttpServletResponse response) {
        response.setStatus(entity.getStatusCode().value());
        entity.getHeaders().forEach((name, values) -> {
            if (!response.containsHeader(name)) {
                values.forEach(value -> response.addHeader(name, value));
            }
        });
        String caching = response.getHeader(HttpHeaders.CACHE_CONTROL);
        if (caching != null
                && !caching.contains("no-store")
                && entity.getHeaders().getCacheControl() == null) {
            response.setHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        }
    }

    private byte[] bytesOf(FlatProblem problem) {
        try {
            return json.mapping().write(problem.members());
        } catch (RuntimeException unwritable) {
            log.error(
                    "A member of the problem " + problem.getType()
                            + " cannot be written as JSON; sending the standard ones.",
                    unwritable);
            return json.mapping().write(problem.standardMembers());
        }
    }

    @SuppressWarnings("unchecked") // canWrite has checked the type.
    private void convert(Object body, MediaType type, HttpServletResponse response) throws IOException {
        HttpMessageConverter<?> converter = converters.get().stream()
                .filter(candidate -> candidate.canWrite(body.getClass(), type))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("The ResultConverter gave a "
                        + body.getClass().getName() + ", which no message converter writes as " + type
                        + ". Set another content type on the response."));
        ((HttpMessageConverter<Object>) converter).write(body, type, new ServletServerHttpResponse(response));
    }

    private static ServletOutputStream startAfresh(HttpServletResponse response) throws IOException {
        response.resetBuffer();
        if (response.getContentType() == null && ABOUT_THE_SUCCESS.stream().noneMatch(response::containsHeader)) {
            try {
                return response.getOutputStream();
            } catch (IllegalStateException writerInUse) {
                log.trace("Resetting the response to get its stream", writerInUse);
            }
        }
        // Only reset() removes a header or a charset, or takes the writer back.
        Map<String, List<String>> kept = new LinkedCaseInsensitiveMap<>();
        response.getHeaderNames().forEach(name -> kept.put(name, List.copyOf(response.getHeaders(name))));
        ABOUT_THE_SUCCESS.forEach(kept::remove);
        response.reset();
        kept.forEach((name, values) -> values.forEach(value -> response.addHeader(name, value)));
        return response.getOutputStream();
    }
}
