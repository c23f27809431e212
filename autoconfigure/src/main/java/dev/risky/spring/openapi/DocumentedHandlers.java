package dev.risky.spring.openapi;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.method.HandlerMethod;

/** Holds the responses that the application has documented with annotations on the handlers of one operation. */
record DocumentedHandlers(List<ApiResponse> responses) {

    static DocumentedHandlers by(List<HandlerMethod> handlers) {
        return new DocumentedHandlers(
                handlers.stream().flatMap(DocumentedHandlers::of).toList());
    }

    static boolean hasSuccess(Map<String, ?> responses) {
        return responses.keySet().stream().anyMatch(status -> status.startsWith("2") || status.startsWith("3"));
    }

    /** For an inherited handler, springdoc reads the class that declares it, and not the controller. */
    private static Stream<ApiResponse> of(HandlerMethod handler) {
        Stream<ApiResponse> standalone = Stream.<AnnotatedElement>of(
                        handler.getMethod(), handler.getMethod().getDeclaringClass())
                .flatMap(element ->
                        AnnotatedElementUtils.findMergedRepeatableAnnotations(element, ApiResponse.class).stream());
        Stream<ApiResponse> inOperation = Stream.ofNullable(handler.getMethodAnnotation(Operation.class))
                .flatMap(operation -> Arrays.stream(operation.responses()));
        return Stream.concat(standalone, inOperation);
    }

    boolean has(String status) {
        return of(status).findAny().isPresent();
    }

    boolean hasContent(String status) {
        return of(status)
                .anyMatch(response ->
                        response.content().length > 0 || !response.ref().isEmpty());
    }

    private Stream<ApiResponse> of(String status) {
        return responses.stream().filter(response -> response.responseCode().equals(status));
    }
}
