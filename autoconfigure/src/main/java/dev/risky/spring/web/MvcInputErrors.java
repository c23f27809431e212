package dev.risky.spring.web;

import dev.risky.Failure;
import dev.risky.spring.http.ContainerRefusals;
import dev.risky.spring.http.Exchange;
import dev.risky.spring.http.InputErrors;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.problem.HttpStatuses;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.MissingMatrixVariableException;
import org.springframework.web.bind.MissingPathVariableException;
import org.springframework.web.bind.MissingRequestCookieException;
import org.springframework.web.bind.MissingRequestHeaderException;
import org.springframework.web.bind.MissingServletRequestParameterException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.multipart.support.MissingServletRequestPartException;
import org.springframework.web.servlet.resource.NoResourceFoundException;

/** Spring MVC's own complaints about a request. */
final class MvcInputErrors extends InputErrors {
    MvcInputErrors(ApplicationJson json) {
        super(json);
    }

    @Override
    protected Optional<Failure> ofStack(Throwable thrown, Exchange request) {
        if (thrown instanceof HttpMessageNotReadableException) {
            return Optional.of(unreadable(thrown, thrown.getCause() == null));
        }
        if (thrown instanceof NoResourceFoundException) {
            // Spring's own reason repeats the path, and speaks of static resources.
            return Optional.of(HttpStatuses.failure(404));
        }
        if (thrown instanceof MultipartException upload && !(thrown instanceof ErrorResponse)) {
            return ContainerRefusals.ofUpload(upload, request);
        }
        if (thrown instanceof MethodArgumentTypeMismatchException mismatch) {
            return Optional.of(mistyped(mismatch.getName(), mismatch));
        }
        return Optional.ofNullable(missingName(thrown)).map(name -> missing(name));
    }

    private static @Nullable String missingName(Throwable thrown) {
        if (thrown instanceof MissingServletRequestParameterException missing) {
            return missing.getParameterName();
        }
        if (thrown instanceof MissingServletRequestPartException missing) {
            return missing.getRequestPartName();
        }
        if (thrown instanceof MissingRequestHeaderException missing) {
            return missing.getHeaderName();
        }
        if (thrown instanceof MissingRequestCookieException missing) {
            return missing.getCookieName();
        }
        if (thrown instanceof MissingMatrixVariableException missing) {
            return missing.getVariableName();
        }
        return thrown instanceof MissingPathVariableException missing ? missing.getVariableName() : null;
    }
}
