package dev.risky.spring.web;

import dev.risky.Result;
import dev.risky.spring.http.ExceptionErrorResolver;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.support.AopUtils;
import org.springframework.http.MediaType;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;

/**
 * Uses Spring's own look-up to predict what the application's {@code @ExceptionHandler} methods would do with an
 * exception.
 */
final class ExceptionHandlers {

    private final ExceptionHandlerExceptionResolver resolver;
    private final Map<Class<?>, ExceptionHandlerMethodResolver> ofControllers = new ConcurrentHashMap<>();

    ExceptionHandlers(ExceptionHandlerExceptionResolver resolver) {
        this.resolver = resolver;
    }

    /** Returns whether any method would handle the exception, even as a catch-all or because of a cause. */
    boolean anyHandles(Throwable thrown, @Nullable Object handler) {
        return resolversFor(handler).anyMatch(methods -> methods.resolveMethodByThrowable(thrown) != null);
    }

    /**
     * Returns whether any method names the exception's class, or a superclass that is narrower than
     * {@code RuntimeException}.
     */
    boolean anyNames(Throwable thrown, @Nullable Object handler, HttpServletRequest request) {
        List<MediaType> accepted = Result.attempt(
                        () -> resolver.getContentNegotiationManager().resolveMediaTypes(new ServletWebRequest(request)))
                .unwrapOr(List.of(MediaType.ALL));
        return resolversFor(handler)
                .flatMap(methods -> accepted.stream()
                        .map(type -> methods.resolveExceptionMappingByExceptionType(thrown.getClass(), type)))
                .filter(Objects::nonNull)
                .anyMatch(mapping -> ExceptionErrorResolver.isNamedBy(mapping, thrown));
    }

    private Stream<ExceptionHandlerMethodResolver> resolversFor(@Nullable Object handler) {
        Class<?> controller = handler instanceof HandlerMethod method ? method.getBeanType() : null;
        Class<?> advised = handler instanceof HandlerMethod method && Proxy.isProxyClass(method.getBeanType())
                ? AopUtils.getTargetClass(method.getBean())
                : controller;
        return Stream.concat(
                Stream.ofNullable(controller)
                        .map(type -> ofControllers.computeIfAbsent(type, ExceptionHandlerMethodResolver::new)),
                resolver.getExceptionHandlerAdviceCache().entrySet().stream()
                        .filter(advice -> advice.getKey().isApplicableToBeanType(advised))
                        .map(Map.Entry::getValue));
    }
}
