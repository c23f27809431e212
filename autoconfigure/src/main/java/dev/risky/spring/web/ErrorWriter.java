package dev.risky.spring.web;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.http.FlatProblemDetail;
import dev.risky.spring.json.ApplicationJson;
import jakarta.servlet.ServletOutputStream;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Writes an error's response directly to the client. It bypasses content negotiation, views and body advice, which are
 * meant for a handler's success and could replace the error with another one.
 */
record ErrorWriter(ApplicationJson json, ObjectProvider<RequestMappingHandlerAdapter> adapters) {

    void write(ResponseEntity<?> entity, HttpHeaders ofException, HttpServletResponse response) throws IOException {

        ServletResponseHeaders headers = new ServletResponseHeaders(response);
        headers.clear(entity.getStatusCode().value());
        ServletOutputStream out = streamOf(response);
        response.setStatus(entity.getStatusCode().value());
        headers.add(ofException, entity.getHeaders());
        Object body = entity.getBody();
        if (body instanceof FlatProblemDetail problem) {
            byte[] bytes = problem.toJson(json.mapping());
            response.setContentLength(bytes.length);
            out.write(bytes);
        } else if (body != null) {
            MediaType type = entity.getHeaders().getContentType();
            convert(body, requireNonNullElse(type, MediaType.APPLICATION_PROBLEM_JSON), response);
        }
    }

    @SuppressWarnings("unchecked") // canWrite has checked the type.
    private void convert(Object body, MediaType type, HttpServletResponse response) throws IOException {
        HttpMessageConverter<?> converter = adapters.stream()
                .flatMap(adapter -> adapter.getMessageConverters().stream())
                .filter(candidate -> candidate.canWrite(body.getClass(), type))
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("The ResultConverter gave a "
                        + body.getClass().getName() + ", which no message converter writes as " + type
                        + ". Set another content type on the response."));
        ((HttpMessageConverter<Object>) converter).write(body, type, new ServletServerHttpResponse(response));
    }

    private static ServletOutputStream streamOf(HttpServletResponse response) throws IOException {
        try {
            return response.getOutputStream();
        } catch (IllegalStateException writerInUse) {
            new ServletResponseHeaders(response).reset(HttpHeaders.CONTENT_TYPE::equalsIgnoreCase);
            return response.getOutputStream();
        }
    }
}
