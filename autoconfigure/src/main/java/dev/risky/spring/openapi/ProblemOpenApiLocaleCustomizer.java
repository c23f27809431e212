package dev.risky.spring.openapi;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.spring.http.DeclaredResult;
import dev.risky.spring.http.WebProperties;
import dev.risky.spring.openapi.ProblemSchemas.Shown;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.problem.ReachableVariants;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.headers.Header;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springdoc.core.customizers.OpenApiLocaleCustomizer;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.web.method.HandlerMethod;

/**
 * Gives each operation one response for each status that its errors have. It works on the finished document, in which
 * the application's own schemas already have their names. It is a locale customizer because springdoc runs those before
 * the application's ordinary customizers.
 */
record ProblemOpenApiLocaleCustomizer(
        ErrorCatalogue catalogue, ResponseServiceBeanPostProcessor processor, WebProperties web, boolean allErrors)
        implements OpenApiLocaleCustomizer {

    private static final String PROBLEM_JSON = "application/problem+json";

    @Override
    public void customise(OpenAPI document, Locale locale) {
        if (document.getPaths() == null || document.getComponents() == null) {
            return;
        }
        Schemas named = new Schemas(document);
        ProblemSchemas schemas = new ProblemSchemas(named, catalogue, web);
        named.operations()
                .filter(operation -> !processor.handlersOf(operation).isEmpty())
                .forEach(operation -> describe(operation, schemas));
        named.renameIfFree(ResultModelConverter.FAILURE, "Failure");
    }

    private void describe(Operation operation, ProblemSchemas schemas) {
        List<HandlerMethod> handlers = processor.handlersOf(operation);
        List<DeclaredResult> results = handlers.stream()
                .flatMap(handler -> DeclaredResult.of(handler).stream())
                .toList();
        DocumentedHandlers documented = DocumentedHandlers.by(handlers);
        Map<String, ApiResponse> responses = new TreeMap<>(operation.getResponses());
        // If no other success is documented, a default response from an annotation is the success.
        boolean isDefaultTaken = responses.containsKey(ApiResponses.DEFAULT)
                && (results.isEmpty() || !DocumentedHandlers.hasSuccess(responses));
        if (!results.isEmpty()) {
            responses.replaceAll((status, response) ->
                    isError(status, isDefaultTaken) && documented.has(status) && !documented.hasContent(status)
                            ? copyOf(response, new Content().addMediaType(PROBLEM_JSON, schemas.any()))
                            : response);
        }
        UnaryOperator<MediaType> addOthers = results.stream()
                        .anyMatch(result -> catalogue.partType(result.error()) != result.errorType()
                                || reachableVariantsOf(result).mayBeSeveral())
                ? schemas::withOthers
                : UnaryOperator.identity();
        Predicate<String> mayDescribe =
                status -> !documented.hasContent(status) && !(results.isEmpty() && documented.has(status));
        variants(operation, handlers).stream()
                .collect(Collectors.groupingBy(
                        shown -> String.valueOf(shown.variant().status())))
                .forEach((status, variants) -> {
                    if (mayDescribe.test(status)) {
                        add(responses, status, titles(variants), addOthers.apply(schemas.of(variants)));
                        addHeaders(requireNonNull(responses.get(status)), variants);
                    }
                });
        if (!isDefaultTaken
                && mayDescribe.test(ApiResponses.DEFAULT)
                && (allErrors
                        || results.stream().map(this::reachableVariantsOf).anyMatch(ReachableVariants::isOpenEnded))) {
            add(responses, ApiResponses.DEFAULT, "Any other problem", addOthers.apply(schemas.any()));
        }
        if (!documented.has("200")
                && handlers.stream().allMatch(ProblemOpenApiLocaleCustomizer::returnsNoContent)
                && responses.remove("200") != null) {
            responses.putIfAbsent("204", new ApiResponse().description("No Content"));
        }
        operation.getResponses().clear();
        operation.getResponses().putAll(responses);
    }

    private static boolean isError(String status, boolean isDefaultTaken) {
        return status.startsWith("4")
                || status.startsWith("5")
                || (status.equals(ApiResponses.DEFAULT) && !isDefaultTaken);
    }

    private List<Shown> variants(Operation operation, List<HandlerMethod> handlers) {
        Stream<Shown> declared = handlers.stream()
                .flatMap(handler -> DeclaredResult.of(handler).stream()
                        .flatMap(result -> reachableVariantsOf(result).variants().stream())
                        .map(variant -> variant.isMapped() ? variant : catalogue.variantOf(HttpStatuses.failure(500)))
                        .map(variant -> new Shown(
                                variant,
                                variant.publishesMembers() ? handler.getMethodAnnotation(JsonView.class) : null)));
        boolean takesInput = operation.getRequestBody() != null || !ObjectUtils.isEmpty(operation.getParameters());
        Stream<Shown> invalidInput = allErrors && takesInput
                ? Stream.of(new Shown(catalogue.variantOf(HttpStatuses.failure(400)), null))
                : Stream.empty();
        return Stream.concat(declared, invalidInput).distinct().toList();
    }

    private ReachableVariants reachableVariantsOf(DeclaredResult result) {
        return catalogue.reachableVariantsOf(catalogue.partType(result.error()));
    }

    private static boolean returnsNoContent(HandlerMethod handler) {
        return DeclaredResult.namedStatus(handler) == null
                && DeclaredResult.of(handler)
                        .filter(DeclaredResult::hasNoContent)
                        .isPresent();
    }

    private static void add(Map<String, ApiResponse> responses, String status, String description, MediaType problems) {
        ApiResponse present = responses.getOrDefault(status, new ApiResponse().description(description));
        Content content = new Content();
        content.putAll(requireNonNullElseGet(present.getContent(), Content::new));
        responses.put(status, copyOf(present, content.addMediaType(PROBLEM_JSON, problems)));
    }

    private static void addHeaders(ApiResponse response, List<Shown> variants) {
        Map<String, Header> headers = new LinkedHashMap<>(requireNonNullElse(response.getHeaders(), Map.of()));
        for (Shown shown : variants) {
            shown.variant()
                    .headers()
                    .names()
                    .forEach(name -> headers.putIfAbsent(name, new Header().schema(new StringSchema())));
        }
        response.setHeaders(headers.isEmpty() ? null : headers);
    }

    /** Copies a response before it is changed, because operations may share the response of an exception handler. */
    private static ApiResponse copyOf(ApiResponse response, Content content) {
        ApiResponse copy = new ApiResponse();
        BeanUtils.copyProperties(response, copy);
        return copy.content(content);
    }

    private static String titles(List<Shown> variants) {
        return variants.stream()
                .map(shown -> shown.variant().title())
                .distinct()
                .collect(Collectors.joining("; "));
    }
}
