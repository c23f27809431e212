package dev.risky.spring.openapi;

import dev.risky.Failure;
import dev.risky.spring.http.RouteErrors;
import dev.risky.spring.http.RouteErrors.SentError;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.HttpStatuses;
import io.swagger.v3.oas.models.Operation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.util.ObjectUtils;
import org.springframework.web.method.HandlerMethod;

/** Lists the errors of an operation: those that its handlers declare, and those that Risky sends for any request. */
record OperationErrors(RouteErrors routes, ErrorCatalogue catalogue, boolean allErrors, boolean isSecured) {

    List<SentError> of(Operation operation, List<HandlerMethod> handlers) {
        List<SentError> declared = handlers.stream()
                .flatMap(handler -> routes.errorsOf(handler).stream())
                .toList();
        Stream<SentError> own = ownErrors(operation, handlers).stream()
                .map(this::sent)
                .filter(error -> declared.stream().noneMatch(other -> other.variant() == error.variant()));
        return Stream.concat(declared.stream(), own).distinct().toList();
    }

    SentError sent(Failure failure) {
        return new SentError(catalogue.variantOf(failure), null, false);
    }

    /** Returns whether the operation may give a code that is not listed, and so needs a {@code default} response. */
    boolean isOpenEnded(List<HandlerMethod> handlers) {
        return handlers.stream()
                .anyMatch(handler -> routes.isOpenEnded(handler) && (allErrors || declaresErrors(handler)));
    }

    static boolean declaresErrors(HandlerMethod handler) {
        return RouteErrors.errorTypeOf(handler).isPresent();
    }

    /** A handler that declares no errors gets only the 400, and leaves the rest to its {@code default} response. */
    private List<Failure> ownErrors(Operation operation, List<HandlerMethod> handlers) {
        List<Failure> errors = new ArrayList<>();
        boolean takesBody = operation.getRequestBody() != null;
        if (takesBody || !ObjectUtils.isEmpty(operation.getParameters())) {
            errors.add(HttpStatuses.failure(400));
        }
        if (takesBody) {
            errors.add(HttpStatuses.unreadableBody(""));
        }
        if (handlers.stream().anyMatch(OperationErrors::declaresErrors)) {
            boolean hasBody = operation.getResponses().entrySet().stream()
                    .anyMatch(response -> response.getKey().startsWith("2")
                            && response.getValue().getContent() != null);
            Map.of(401, isSecured, 403, isSecured, 406, hasBody, 415, takesBody, 500, true)
                    .forEach((status, applies) -> {
                        if (applies) {
                            errors.add(HttpStatuses.failure(status));
                        }
                    });
        }
        return allErrors ? errors : List.of();
    }
}
