package dev.risky.spring.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** The one way by which an error reaches the client. */
final class ErrorResponder {

    private final ResultConverter converter;
    private final ErrorWriter writer;

    ErrorResponder(ResultConverter converter, ErrorWriter writer) {
        this.converter = converter;
        this.writer = writer;
    }

    /** Answers a handler's Err, whatever the client accepts. */
    void answer(Object error, HttpServletRequest request, HttpServletResponse response) throws IOException {
        writer.write(converter.toErrorResponse(error, request), response);
    }
}
