package dev.risky.spring.webflux;

import static dev.risky.spring.validation.ViolationLocator.parameter;

import dev.risky.Failure;
import dev.risky.spring.http.Exchange;
import dev.risky.spring.http.InputErrors;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.problem.HttpStatuses;
import java.util.Optional;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.codec.DecodingException;
import org.springframework.util.StringUtils;
import org.springframework.web.bind.support.WebExchangeBindException;
import org.springframework.web.reactive.resource.NoResourceFoundException;
import org.springframework.web.server.MethodNotAllowedException;
import org.springframework.web.server.MissingRequestValueException;
import org.springframework.web.server.ServerWebInputException;

/** Converts the exceptions about a bad request that only WebFlux throws. */
final class ReactiveInputErrors extends InputErrors {
    ReactiveInputErrors(ApplicationJson json) {
        super(json);
    }

    @Override
    protected Optional<Failure> ofStack(Throwable thrown, Exchange request) {
        if (thrown instanceof WebExchangeBindException binding) {
            return Optional.of(invalid(binding.getBindingResult(), binding.getMethodParameter()));
        }
        if (thrown instanceof MissingRequestValueException missing) {
            String name = missing.getName();
            boolean wasSent = missing.getLabel().equals("header")
                    ? StringUtils.hasText(request.header(name))
                    : missing.getLabel().contains("parameter") && hasParameter(name, request);
            return Optional.of(missing(name, wasSent));
        }
        if (thrown instanceof MethodNotAllowedException) {
            // Use Spring MVC's wording, so that both stacks send the same problem.
            return Optional.of(HttpStatuses.failure(405, "Method '" + request.method() + "' is not supported."));
        }
        if (thrown instanceof NoResourceFoundException) {
            // Spring's own reason repeats the path, and speaks of static resources.
            return Optional.of(HttpStatuses.failure(404));
        }
        if (!(thrown instanceof ServerWebInputException input)) {
            return Optional.empty();
        }
        if (input.getCause() instanceof TypeMismatchException mismatch && mismatch.getPropertyName() != null) {
            return Optional.of(wrongType(parameter(mismatch.getPropertyName()), mismatch.getRequiredType()));
        }
        return input.getCause() instanceof DecodingException decoding
                ? Optional.of(unreadable(input, decoding.getCause() == null))
                : Optional.empty();
    }
}
