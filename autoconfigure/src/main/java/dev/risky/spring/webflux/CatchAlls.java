package dev.risky.spring.webflux;

import static java.util.Objects.requireNonNull;

import dev.risky.ErrException;
import dev.risky.spring.http.CommittedResponseException;
import dev.risky.spring.http.ThrownErrors;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.http.MediaType;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.annotation.ExceptionHandlerMappingInfo;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.reactive.result.method.annotation.RequestMappingHandlerAdapter;

/**
 * Keeps what is Risky's from an {@code @ExceptionHandler} that does not name it. WebFlux has no hook ahead of these, so this
 * replaces the look-ups in its adapter.
 */
final class CatchAlls {
    private CatchAlls() {}

    @SuppressWarnings("unchecked")
    static void narrow(RequestMappingHandlerAdapter adapter, Set<Class<?>> controllers, ThrownErrors errors) {
        DirectFieldAccessor fields = new DirectFieldAccessor(adapter);
        var advice = (Map<ControllerAdviceBean, ExceptionHandlerMethodResolver>)
                requireNonNull(fields.getPropertyValue("methodResolver.exceptionHandlerAdviceCache"));
        advice.replaceAll((bean, springs) -> new Narrowed(requireNonNull(bean.getBeanType()), errors));
        var own = (Map<Class<?>, ExceptionHandlerMethodResolver>)
                requireNonNull(fields.getPropertyValue("methodResolver.exceptionHandlerCache"));
        controllers.forEach(controller -> own.put(controller, new Narrowed(controller, errors)));
    }

    private static final class Narrowed extends ExceptionHandlerMethodResolver {
        private final ThrownErrors errors;

        Narrowed(Class<?> type, ThrownErrors errors) {
            super(type);
            this.errors = errors;
        }

        @Override
        public @Nullable ExceptionHandlerMappingInfo resolveExceptionMapping(Throwable thrown, MediaType type) {
            if (thrown instanceof CommittedResponseException) {
                return null;
            }
            if (!errors.isOurs(thrown)) {
                return super.resolveExceptionMapping(thrown, type);
            }
            Throwable ours = errors.unwrap(thrown);
            Throwable carried =
                    ours instanceof ErrException carrier && carrier.error() instanceof Throwable inside ? inside : ours;
            for (Throwable candidate : List.of(thrown, ours, carried)) {
                ExceptionHandlerMappingInfo mapping =
                        resolveExceptionMappingByExceptionType(candidate.getClass(), type);
                if (mapping != null && ThrownErrors.isNamedBy(mapping, candidate)) {
                    return mapping;
                }
            }
            return null;
        }
    }
}
