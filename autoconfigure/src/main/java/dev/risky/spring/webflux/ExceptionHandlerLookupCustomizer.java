package dev.risky.spring.webflux;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.http.CommittedResponseException;
import dev.risky.spring.http.ExceptionErrorResolver;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.http.MediaType;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMappingInfo;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerAdapter;

/**
 * Keeps Risky's errors away from an {@code @ExceptionHandler} that does not name them. WebFlux has no hook ahead of
 * those methods, so this class replaces the cached look-ups in its {@code ControllerMethodResolver}.
 */
final class ExceptionHandlerLookupCustomizer {
    private ExceptionHandlerLookupCustomizer() {}

    /** Any exception handler counts as a catch-all, because Spring also matches it against the causes of an Err. */
    @SuppressWarnings("unchecked")
    static void narrow(ApplicationContext context, Stream<HandlerMethod> handlers, ExceptionErrorResolver errors) {
        Map<Class<?>, NarrowedMethodResolver> narrowed = new HashMap<>();
        Stream.concat(
                        handlers.map(HandlerMethod::getBeanType),
                        ControllerAdviceBean.findAnnotatedBeans(context).stream()
                                .flatMap(advice -> Stream.ofNullable(advice.getBeanType())))
                .forEach(type -> narrowed.computeIfAbsent(type, same -> new NarrowedMethodResolver(type, errors)));
        if (narrowed.values().stream().noneMatch(NarrowedMethodResolver::hasExceptionMappings)) {
            return;
        }
        for (RequestMappingHandlerAdapter adapter : context.getBeanProvider(RequestMappingHandlerAdapter.class)) {
            Object resolver = ForeignMember.WEBFLUX_METHOD_RESOLVER.get(adapter);
            var advice = (Map<ControllerAdviceBean, ExceptionHandlerMethodResolver>)
                    requireNonNull(ForeignMember.WEBFLUX_ADVICE_EXCEPTION_HANDLERS.get(resolver));
            advice.replaceAll(
                    (bean, original) -> new NarrowedMethodResolver(requireNonNull(bean.getBeanType()), errors));
            var controllers = (Map<Class<?>, ExceptionHandlerMethodResolver>)
                    requireNonNull(ForeignMember.WEBFLUX_CONTROLLER_EXCEPTION_HANDLERS.get(resolver));
            controllers.putAll(narrowed);
        }
    }

    private static final class NarrowedMethodResolver extends ExceptionHandlerMethodResolver {
        private final ExceptionErrorResolver errors;

        NarrowedMethodResolver(Class<?> type, ExceptionErrorResolver errors) {
            super(type);
            this.errors = errors;
        }

        @Override
        public @Nullable ExceptionHandlerMappingInfo resolveExceptionMapping(Throwable thrown, MediaType type) {
            if (thrown instanceof CommittedResponseException) {
                return null;
            }
            if (!errors.isRiskyError(thrown)) {
                return super.resolveExceptionMapping(thrown, type);
            }
            for (Throwable candidate : List.of(thrown, errors.unwrap(thrown), errors.carriedException(thrown))) {
                ExceptionHandlerMappingInfo mapping =
                        resolveExceptionMappingByExceptionType(candidate.getClass(), type);
                if (mapping != null && ExceptionErrorResolver.isNamedBy(mapping, candidate)) {
                    return mapping;
                }
            }
            return null;
        }
    }
}
