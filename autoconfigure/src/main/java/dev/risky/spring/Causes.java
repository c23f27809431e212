package dev.risky.spring;

import java.lang.reflect.UndeclaredThrowableException;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads chains of exceptions. */
@Internal
public final class Causes {

    /** Also ends a chain that loops. */
    private static final int MAX_DEPTH = 32;

    private static final Set<String> SECURITY_DENIALS = Set.of(
            "org.springframework.security.access.AccessDeniedException",
            "org.springframework.security.core.AuthenticationException");

    private static final Set<String> HANG_UPS = Set.of(
            "org.apache.catalina.connector.ClientAbortException",
            "org.springframework.web.context.request.async.AsyncRequestNotUsableException");

    private Causes() {}

    /** The exception, then its causes. */
    public static Stream<Throwable> of(Throwable thrown) {
        return Stream.iterate(thrown, Objects::nonNull, Causes::next).limit(MAX_DEPTH);
    }

    /** The exception's cause. An overridden {@code getCause()} that throws counts as having none. */
    public static @Nullable Throwable next(Throwable thrown) {
        try {
            return thrown.getCause();
        } catch (RuntimeException | Error unreadable) {
            return null;
        }
    }

    /** The exception inside the wrappers that futures and proxies add. */
    public static Throwable unwrap(Throwable thrown) {
        return of(thrown)
                .filter(link -> !isWrapper(link) || link.getCause() == null)
                .findFirst()
                .orElse(thrown);
    }

    /** Like {@code instanceof}, for classes that may be absent. */
    public static boolean isAny(Throwable thrown, Set<String> classNames) {
        for (Class<?> type = thrown.getClass(); type != null; type = type.getSuperclass()) {
            if (classNames.contains(type.getName())) {
                return true;
            }
        }
        return false;
    }

    /** Whether the exception or one of its causes is of one of these classes. */
    public static boolean includeAny(Throwable thrown, Set<String> classNames) {
        return of(thrown).anyMatch(link -> isAny(link, classNames));
    }

    /** Spring Security looks through causes too, so a wrapped denial is still a denial. */
    public static boolean isSecurityDenial(Throwable thrown) {
        return includeAny(thrown, SECURITY_DENIALS);
    }

    /** Whether our own client has left. */
    public static boolean isHangUp(Throwable thrown) {
        return includeAny(thrown, HANG_UPS);
    }

    /** Jetty's server and its HTTP client throw the same exception. */
    public static boolean mayBeHangUp(Throwable thrown) {
        return isHangUp(thrown) || includeAny(thrown, Set.of("org.eclipse.jetty.io.EofException"));
    }

    private static boolean isWrapper(Throwable thrown) {
        return thrown instanceof CompletionException
                || thrown instanceof ExecutionException
                || thrown instanceof UndeclaredThrowableException;
    }
}
