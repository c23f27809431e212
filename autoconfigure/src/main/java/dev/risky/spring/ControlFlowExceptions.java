package dev.risky.spring;

import java.util.Set;
import java.util.concurrent.CancellationException;
import org.springframework.core.KotlinDetector;

/**
 * Recognises the exceptions that a framework uses for control flow. If such an exception were converted to an Err, the
 * framework would never receive it.
 */
@Internal
public final class ControlFlowExceptions {

    /**
     * Spring Security's filters search the causes for these exceptions, to ask for OAuth 2 consent or to reject the
     * request.
     */
    private static final Set<String> OF_SECURITY = Set.of(
            "org.springframework.security.oauth2.client.ClientAuthorizationRequiredException",
            "org.springframework.security.web.firewall.RequestRejectedException",
            "org.springframework.security.web.server.firewall.ServerExchangeRejectedException");

    /**
     * WebFlux reads a {@code Mono} request body only when the handler subscribes, so these exceptions arise inside the
     * handler.
     */
    private static final Set<String> OF_REQUEST_BODIES = Set.of(
            "org.springframework.web.server.ContentTooLargeException",
            "org.springframework.web.server.PayloadTooLargeException",
            "org.springframework.web.server.ServerWebInputException",
            "org.springframework.web.server.UnsupportedMediaTypeStatusException");

    private ControlFlowExceptions() {}

    public static boolean include(Throwable thrown) {
        return Causes.isSecurityDenial(thrown)
                || Causes.includeAny(thrown, OF_SECURITY)
                || Causes.isAny(thrown, OF_REQUEST_BODIES)
                || isKotlinCancellation(thrown);
    }

    /**
     * Coroutines and Arrow's {@code raise} exit by throwing Kotlin subclasses of {@code CancellationException}. A
     * cancelled future throws the JDK's own class, which is an ordinary failure.
     */
    private static boolean isKotlinCancellation(Throwable thrown) {
        return thrown instanceof CancellationException && KotlinDetector.isKotlinType(thrown.getClass());
    }
}
