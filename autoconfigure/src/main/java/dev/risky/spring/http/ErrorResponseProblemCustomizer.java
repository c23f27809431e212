package dev.risky.spring.http;

import static java.util.Objects.requireNonNull;

import dev.risky.Failure;
import java.net.URI;
import java.util.Optional;
import org.springframework.context.MessageSource;
import org.springframework.http.ProblemDetail;
import org.springframework.web.ErrorResponse;

/**
 * Copies the type, title, instance and properties that the application gave an {@link ErrorResponse}, in code or in
 * its message source, to Risky's problem.
 */
record ErrorResponseProblemCustomizer(MessageSource messages) {

    void customize(ProblemDetail problem, Object error, Exchange request) {
        if (!(error instanceof Failure failure
                && failure.cause().orElse(null) instanceof ErrorResponse thrown
                && thrown.getStatusCode().value() == failure.status())) {
            return;
        }
        ProblemDetail own = thrown.getBody();
        ProblemDetail blank = ProblemDetail.forStatus(own.getStatus());
        URI type =
                message(thrown.getTypeMessageCode(), request).map(URI::create).orElse(own.getType());
        String title = message(thrown.getTitleMessageCode(), request).orElse(own.getTitle());
        boolean hasType = type != null && !type.equals(blank.getType());
        if (hasType) {
            problem.setType(requireNonNull(type));
        }
        if (title != null && (hasType || !title.equals(blank.getTitle()))) {
            problem.setTitle(title);
        }
        if (own.getInstance() != null) {
            problem.setInstance(own.getInstance());
        }
        if (own.getProperties() != null) {
            own.getProperties().forEach(requireNonNull(problem.getProperties())::putIfAbsent);
        }
    }

    private Optional<String> message(String code, Exchange request) {
        return Optional.ofNullable(messages.getMessage(code, null, null, request.locale()))
                .filter(found -> !found.equals(code));
    }
}
