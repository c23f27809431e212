package dev.risky.spring.openapi;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import dev.risky.spring.http.DeclaredResult;
import dev.risky.spring.http.RouteErrors;
import dev.risky.spring.http.RouteErrors.SentError;
import dev.risky.spring.http.WebProperties;
import dev.risky.spring.problem.HttpStatuses;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.headers.Header;
import io.swagger.v3.oas.models.media.Content;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import io.swagger.v3.oas.models.responses.ApiResponses;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.springdoc.core.customizers.OpenApiLocaleCustomizer;
import org.springframework.beans.BeanUtils;
import org.springframework.web.method.HandlerMethod;

/**
 * Gives each operation one response for each status that its errors have. It works on the finished document, in which
 * the application's own schemas already have their names. It is a locale customizer because springdoc runs those before
 * the application's ordinary customizers.
 */
record ProblemOpenApiLocaleCustomizer(
        OperationErrors errors, ResponseServiceBeanPostProcessor processor, WebProperties web)
        implements OpenApiLocaleCustomizer {

    private static final String PROBLEM_JSON = "application/problem+json";

    @Override
    public void customise(OpenAPI document, Locale locale) {
        if (document.getPaths() == null || document.getComponents() == null) {
            return;
        }
        Schemas named = new Schemas(document);
        ProblemSchemas schemas = new ProblemSchemas(named, errors.catalogue(), web);
        // Handlers are found by their routes, because a customizer may have replaced the Operation that springdoc
        // built.
        Map<String, List<RouteErrors.Route>> routes = errors.routes().routes().stream()
                .filter(route -> processor.hasDescribed(route.handler()))
                .collect(Collectors.groupingBy(route -> withoutPatterns(route.path())));
        document.getPaths()
                .forEach((path, item) -> item.readOperationsMap().forEach((method, operation) -> {
                    List<HandlerMethod> handlers = routes.getOrDefault(withoutPatterns(path), List.of()).stream()
                            .filter(route ->
                                    route.method().equals("*") || route.method().equals(method.name()))
                            .map(RouteErrors.Route::handler)
                            .toList();
                    if (!handlers.isEmpty() && operation.getResponses() != null) {
                        describe(operation, handlers, schemas);
                    }
                }));
        named.renameIfFree(ResultModelConverter.FAILURE, "Failure");
    }

    /** springdoc shortens a variable such as <code>{id:\\d+}</code> to its name. */
    private static String withoutPatterns(String path) {
        return path.replaceAll("\\{\\*?([^/:}]+)[^/]*}", "{$1}");
    }

    private void describe(Operation operation, List<HandlerMethod> handlers, ProblemSchemas schemas) {
        boolean declaresErrors = handlers.stream().anyMatch(OperationErrors::declaresErrors);
        DocumentedHandlers documented = DocumentedHandlers.by(handlers);
        Map<String, ApiResponse> responses = new TreeMap<>(operation.getResponses());
        responses.replaceAll((status, response) -> withoutResults(response));
        // If no other success is documented, a default response from an annotation is the success.
        boolean isDefaultTaken = responses.containsKey(ApiResponses.DEFAULT)
                && (!declaresErrors || !DocumentedHandlers.hasSuccess(responses));
        if (declaresErrors) {
            responses.replaceAll((status, response) ->
                    isError(status, isDefaultTaken) && documented.has(status) && !documented.hasContent(status)
                            ? copyOf(response, new Content().addMediaType(PROBLEM_JSON, bareProblem(status, schemas)))
                            : response);
        }
        Predicate<String> mayDescribe =
                status -> !documented.hasContent(status) && (declaresErrors || !documented.has(status));
        errors.of(operation, handlers).stream()
                .collect(Collectors.groupingBy(
                        sent -> String.valueOf(sent.variant().status()), TreeMap::new, Collectors.toList()))
                .forEach((status, variants) -> {
                    if (mayDescribe.test(status)) {
                        add(responses, status, titles(variants), schemas.of(variants));
                        addHeaders(requireNonNull(responses.get(status)), variants);
                    }
                });
        if (!isDefaultTaken && mayDescribe.test(ApiResponses.DEFAULT) && errors.isOpenEnded(handlers)) {
            add(responses, ApiResponses.DEFAULT, "Any other problem", schemas.any());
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

    /** Returns the content for a status that only an annotation names, which has that status's own code. */
    private MediaType bareProblem(String status, ProblemSchemas schemas) {
        return status.matches("\\d+")
                ? schemas.of(List.of(errors.sent(HttpStatuses.failure(Integer.parseInt(status)))))
                : schemas.any();
    }

    /** springdoc describes the Result of an {@code @ExceptionHandler} in its stored form, but the response has the Ok's value. */
    private static ApiResponse withoutResults(ApiResponse response) {
        Content given = response.getContent();
        if (given == null
                || given.values().stream().noneMatch(type -> ResultModelConverter.isResult(type.getSchema()))) {
            return response;
        }
        Content plain = new Content();
        given.forEach((name, type) -> {
            Schema<?> schema = type.getSchema();
            Schema<?> value = ResultModelConverter.isResult(schema)
                    ? schema.getProperties().get("ok")
                    : schema;
            if (!new Schema<>().equals(value)) {
                plain.addMediaType(name, new MediaType().schema(value));
            }
        });
        return copyOf(response, plain);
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

    private static void addHeaders(ApiResponse response, List<SentError> variants) {
        Map<String, Header> headers = new LinkedHashMap<>(requireNonNullElse(response.getHeaders(), Map.of()));
        for (SentError sent : variants) {
            sent.variant()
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

    private static String titles(List<SentError> variants) {
        return variants.stream().map(sent -> sent.variant().title()).distinct().collect(Collectors.joining("; "));
    }
}
