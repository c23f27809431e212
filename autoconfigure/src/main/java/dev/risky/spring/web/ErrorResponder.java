package dev.risky.spring.web;

import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.Relayed;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;

/** The one way by which an error reaches the client. */
final class ErrorResponder {

    private final ResultConverter converter;
    private final ErrorWriter writer;
    private final ErrorCatalogue catalogue;

    ErrorResponder(ResultConverter converter, ErrorWriter writer, ErrorCatalogue catalogue) {
        this.converter = converter;
        this.writer = writer;
        this.catalogue = catalogue;
    }

    /** Answers whatever the client accepts. A hang-up that {@code @Risky} made an Err of is no fault, and gets nothing. */
    void answer(Object error, HttpServletRequest request, HttpServletResponse response) throws IOException {
        if (response.isCommitted()
                && catalogue
                        .variantOf(error)
                        .cause(error)
                        .filter(cause -> HangUps.is(cause, response))
                        .isPresent()) {
            return;
        }
        writer.write(converter.toErrorResponse(Relayed.onward(error), request), response);
    }
}
