package dev.risky.spring.web;

import dev.risky.Result;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.Relayed;
import dev.risky.spring.web.ThrownErrors.Thrown;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.http.HttpHeaders;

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

    /** For an Err that a handler gave, inside entities with these headers. */
    void answer(Result.Err<?, ?> err, HttpHeaders around, HttpServletRequest request, HttpServletResponse response)
            throws IOException {
        FaultReporter.noteCarrier(err, request);
        ProblemHead.keep(around, response);
        answer(new Thrown(err.error()), request, response);
    }

    /** Answers whatever the client accepts. A hang-up that {@code @Risky} made an Err of is no fault, and gets nothing. */
    void answer(Thrown thrown, HttpServletRequest request, HttpServletResponse response) throws IOException {
        Object error = thrown.error();
        if (response.isCommitted()
                && catalogue
                        .variantOf(error)
                        .cause(error)
                        .filter(cause -> HangUps.is(cause, response))
                        .isPresent()) {
            return;
        }
        writer.write(converter.toErrorResponse(Relayed.onward(error), request), thrown.headers(), response);
    }
}
