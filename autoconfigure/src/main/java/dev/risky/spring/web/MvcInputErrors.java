package dev.risky.spring.web;

import static dev.risky.spring.validation.ViolationLocator.parameter;

import dev.risky.Failure;
import dev.risky.spring.http.ContainerRefusals;
import dev.risky.spring.http.Exchange;
import dev.risky.spring.http.InputErrors;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.problem.HttpStatuses;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.util.StringUtils;
import org.springframework.web.ErrorResponse;
import org.springframework.web.bind.MissingPathVariableException;
import org.springframework.web.bind.MissingRequestValueException;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.multipart.support.MissingServletRequestPartException;
import org.springframework.web.servlet.resource.NoResourceFoundException;

/** Converts the exceptions about a bad request that only Spring MVC throws. */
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
            return Optional.of(wrongType(parameter(mismatch.getName()), mismatch.getRequiredType()));
        }
        if (thrown instanceof MissingRequestValueException || thrown instanceof MissingServletRequestPartException) {
            // Spring documents the first argument of each of these exceptions' messages as the name of the missing
            // value.
            return Optional.ofNullable(((ErrorResponse) thrown).getDetailMessageArguments())
                    .flatMap(arguments ->
                            Stream.of(arguments).map(String::valueOf).findFirst())
                    .map(name -> missing(name, wasSent(thrown, name, request)));
        }
        return Optional.empty();
    }

    /** An empty parameter or header is converted to null too, and is missing to the client as well. */
    private static boolean wasSent(Throwable thrown, String name, Exchange request) {
        return thrown instanceof MissingRequestValueException missing
                && missing.isMissingAfterConversion()
                && (missing instanceof MissingPathVariableException
                        || hasParameter(name, request)
                        || StringUtils.hasText(request.header(name)));
    }
}
