package dev.risky.spring.openapi;

import static java.util.Objects.requireNonNullElseGet;

import dev.risky.Failure;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.web.HandlerResult;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springdoc.core.customizers.GlobalOperationComponentsCustomizer;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpStatus;
import org.springframework.util.ObjectUtils;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.method.HandlerMethod;

/** Gives an operation its plain success, and one response for each status that its errors have. */
final class ProblemResponses implements GlobalOperationComponentsCustomizer {

    private static final String PROBLEM_JSON = "application/problem+json";

    private final ErrorCatalogue catalogue;
    private final boolean allErrors;
    private final Function<Components, ProblemSchemas> schemasIn;

    ProblemResponses(ErrorCatalogue catalogue, boolean allErrors, Function<Components, ProblemSchemas> schemasIn) {
        this.catalogue = catalogue;
        this.allErrors = allErrors;
        this.schemasIn = schemasIn;
    }

    /** springdoc calls the other form. */
    @Override
    public Operation customize(Operation operation, HandlerMethod handler) {
        return operation;
    }

    @Override
    public Operation customize(Operation operation, Components components, HandlerMethod handler) {
        ProblemSchemas schemas = schemasIn.apply(components);
        Documented own = Documented.by(handler);
        ApiResponses responses = requireNonNullElseGet(operation.getResponses(), ApiResponses::new);
        Optional<HandlerResult> result = HandlerResult.of(handler);
        result.ifPresent(declared -> showSuccess(responses, declared, handler, own, schemas));

        Map<String, List<ErrorVariant>> byStatus = variants(operation, result).stream()
                .collect(Collectors.groupingBy(variant -> String.valueOf(variant.status())));
        byStatus.forEach((status, variants) -> add(responses, status, own, titles(variants), schemas.of(variants)));
        if (allErrors
                || result.map(HandlerResult::errorType)
                        .filter(this::isOpenEnded)
                        .isPresent()) {
            add(responses, ApiResponses.DEFAULT, own, "Any other problem", schemas.any());
        }
        ApiResponses sorted = new ApiResponses();
        sorted.putAll(new TreeMap<>(responses));
        sorted.setExtensions(responses.getExtensions());
        return operation.responses(sorted);
    }

    private List<ErrorVariant> variants(Operation operation, Optional<HandlerResult> result) {
        Stream<ErrorVariant> declared = result.stream()
                .flatMap(found -> catalogue.variantsOf(found.errorType()).stream())
                .map(variant -> variant.isMapped() ? variant : catalogue.variantOf(HttpStatuses.failure(500)));
        boolean takesInput = operation.getRequestBody() != null || !ObjectUtils.isEmpty(operation.getParameters());
        Stream<ErrorVariant> refusals =
                allErrors && takesInput ? Stream.of(catalogue.variantOf(HttpStatuses.failure(400))) : Stream.empty();
        return Stream.concat(declared, refusals).distinct().toList();
    }

    private boolean isOpenEnded(Class<?> errorType) {
        return errorType == Failure.class || !catalogue.unprovable(errorType).isEmpty();
    }

    private static void showSuccess(
            ApiResponses responses,
            HandlerResult result,
            HandlerMethod handler,
            Documented own,
            ProblemSchemas schemas) {
        ResponseStatus named = HandlerResult.namedStatus(handler);
        ResolvableType body = HttpEntity.class.isAssignableFrom(result.value().toClass())
                ? result.value().getGeneric(0)
                : result.value();
        boolean isEmpty = body.toClass() == Void.class;
        // springdoc leaves the success out as soon as any response is documented by hand.
        if (responses.keySet().stream().noneMatch(status -> status.startsWith("2") || status.startsWith("3"))) {
            HttpStatus status = named == null ? HttpStatus.OK : named.code();
            responses.put(
                    String.valueOf(status.value()),
                    new ApiResponse()
                            .description(status.getReasonPhrase())
                            .content(new Content()
                                    .addMediaType("*/*", new MediaType().schema(schemas.ofJava(body.getType())))));
        }
        responses.forEach((status, response) -> {
            if (isEmpty && status.startsWith("2") && !own.hasContent(status)) {
                response.setContent(null);
            } else if (response.getContent() != null) {
                response.getContent().values().stream()
                        .filter(content -> content.getSchema() != null)
                        .forEach(content -> content.setSchema(ResultSchemas.unwrap(content.getSchema())));
            }
        });
        if (result.value().toClass() == Void.class
                && named == null
                && !result.inEntity()
                && !own.has("200")
                && responses.remove("200") != null) {
            responses.putIfAbsent("204", new ApiResponse().description("No Content"));
        }
    }

    /** A response with only a description of the user's gets our content: springdoc would show the success there. */
    private static void add(
            ApiResponses responses, String status, Documented own, String description, MediaType problems) {
        if (own.hasContent(status)) {
            return;
        }
        ApiResponse response = responses.computeIfAbsent(status, key -> new ApiResponse().description(description));
        if (response.getContent() == null || own.has(status)) {
            response.setContent(new Content());
        }
        response.getContent().addMediaType(PROBLEM_JSON, problems);
    }

    private static String titles(List<ErrorVariant> variants) {
        return variants.stream().map(ErrorVariant::title).collect(Collectors.joining("; "));
    }
}
