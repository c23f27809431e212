package dev.risky.spring;

import java.util.Set;
import java.util.concurrent.CancellationException;
import org.springframework.core.KotlinDetector;

/** The exceptions by which a framework steers a call. As an Err, such an exception would never reach that framework. */
@Internal
public final class ControlFlowExceptions {

    /** Spring Security's filters search the causes for these: to ask for consent, or to reject the request. */
    private static final Set<String> OF_SECURITY = Set.of(
            "org.springframework.security.oauth2.client.ClientAuthorizationRequiredException",
            "org.springframework.security.web.firewall.RequestRejectedException",
            "org.springframework.security.web.server.firewall.ServerExchangeRejectedException");

    /** WebFlux reads a body that is declared as a {@code Mono} only once the handler has subscribed to it. */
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

    /** Coroutines and Arrow's {@code raise} leave by subclasses. A cancelled future gives the JDK's own class, which is a failure. */
    private static boolean isKotlinCancellation(Throwable thrown) {
        return thrown instanceof CancellationException && KotlinDetector.isKotlinType(thrown.getClass());
    }
}
