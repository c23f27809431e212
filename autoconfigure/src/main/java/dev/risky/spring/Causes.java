package dev.risky.spring;

import java.lang.reflect.UndeclaredThrowableException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads chains of exceptions. */
@Internal
public final class Causes {

    /** Limits the length of a chain, which also ends a cycle of causes. */
    private static final int MAX_DEPTH = 32;

    private static final int MOST_LOGGED = 100;

    private static final Set<String> SECURITY_DENIALS = Set.of(
            "org.springframework.security.access.AccessDeniedException",
            "org.springframework.security.core.AuthenticationException");

    private static final Set<String> CLIENT_DISCONNECTS = Set.of(
            "org.apache.catalina.connector.ClientAbortException",
            "org.springframework.web.context.request.async.AsyncRequestNotUsableException");

    private Causes() {}

    /** Returns the exception and then its causes. */
    public static Stream<Throwable> of(Throwable thrown) {
        return Stream.iterate(thrown, Objects::nonNull, Causes::next).limit(MAX_DEPTH);
    }

    /** Returns the exception's cause, or null if there is none or an overridden {@code getCause()} throws. */
    public static @Nullable Throwable next(Throwable thrown) {
        try {
            return thrown.getCause();
        } catch (RuntimeException | Error unreadable) {
            return null;
        }
    }

    /**
     * Returns the exception, or a stand-in for it if it has so many causes that a logger, which recurses for each, might
     * overflow the stack. The stand-in has the text and stack of the outermost causes, and the root cause itself.
     */
    static Throwable shortened(Throwable thrown) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        List<Throwable> chain = Stream.iterate(thrown, link -> link != null && seen.add(link), Causes::next)
                .toList();
        if (chain.size() <= MOST_LOGGED) {
            return thrown;
        }
        Throwable kept = new RuntimeException(
                (chain.size() - MAX_DEPTH - 1) + " causes are left out here", chain.get(chain.size() - 1));
        kept.setStackTrace(new StackTraceElement[0]);
        for (int link = MAX_DEPTH - 1; link >= 0; link--) {
            kept = new RuntimeException(chain.get(link).toString(), kept);
            kept.setStackTrace(chain.get(link).getStackTrace());
        }
        return kept;
    }

    /** Returns the original exception, without the exceptions that futures and proxies wrap around it. */
    public static Throwable unwrap(Throwable thrown) {
        return of(thrown)
                .filter(link -> !isWrapper(link) || link.getCause() == null)
                .findFirst()
                .orElse(thrown);
    }

    /** Works like {@code instanceof}, but by name, for classes that may not be on the class path. */
    public static boolean isAny(Throwable thrown, Set<String> classNames) {
        for (Class<?> type = thrown.getClass(); type != null; type = type.getSuperclass()) {
            if (classNames.contains(type.getName())) {
                return true;
            }
        }
        return false;
    }

    /** Returns whether the exception or any of its causes is an instance of one of these classes. */
    public static boolean includeAny(Throwable thrown, Set<String> classNames) {
        return of(thrown).anyMatch(link -> isAny(link, classNames));
    }

    /**
     * Spring Security's {@code ExceptionTranslationFilter} searches the causes, so a wrapped denial is still a denial.
     */
    public static boolean isSecurityDenial(Throwable thrown) {
        return includeAny(thrown, SECURITY_DENIALS);
    }

    /** Returns whether the exception shows that this application's client has disconnected. */
    public static boolean isHangUp(Throwable thrown) {
        return includeAny(thrown, CLIENT_DISCONNECTS);
    }

    /**
     * Returns whether the client may have disconnected. Jetty's {@code EofException} is ambiguous, because both Jetty's
     * server and Jetty's HTTP client throw it.
     */
    public static boolean mayBeHangUp(Throwable thrown) {
        return isHangUp(thrown) || includeAny(thrown, Set.of("org.eclipse.jetty.io.EofException"));
    }

    private static boolean isWrapper(Throwable thrown) {
        return thrown instanceof CompletionException
                || thrown instanceof ExecutionException
                || thrown instanceof UndeclaredThrowableException;
    }
}
