package dev.risky.spring.compat;

import dev.risky.spring.Internal;
import dev.risky.spring.Names;
import java.util.List;

/**
 * Tells whether a mapper is writing the body of a response, where an error shows less than in a cache or a message.
 *
 * <p>One mapper serves responses, requests, caches and messages, and Spring passes it no hint. So this reads the stack, once
 * for each document that holds an error, and finds the code that called Spring's converter or encoder. A copy of the mapper
 * for the web stack would miss what the application configures later, and would change the code that uses no Result. A
 * {@code ResponseBodyAdvice} is not called for routes, emitters, server-sent events or views.
 */
@Internal
public final class ResponseBodies {

    /** The key of the Jackson attribute that keeps the answer while one document is written. */
    public static final Object ATTRIBUTE = ResponseBodies.class;

    private static final List<String> CONVERTERS = List.of(
            "org.springframework.http.converter.",
            "org.springframework.http.codec.",
            "org.springframework.web.servlet.view.");

    /** On WebFlux, the caller of an encoder is an operator of Reactor's, so Risky puts a frame of its own there. */
    private static final List<String> SERVERS = List.of(
            "org.springframework.web.servlet.",
            "dev.risky.spring.web.ErrorWriter",
            "dev.risky.spring.webflux.ResponseEncoder");

    private ResponseBodies() {}

    public static boolean isBeingWritten() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .dropWhile(name -> !isIn(CONVERTERS, name))
                        .filter(name -> isIn(SERVERS, name) || isOtherCaller(name))
                        .limit(1)
                        .anyMatch(name -> isIn(SERVERS, name)));
    }

    /** Returns whether the class is a Spring caller such as a RestClient, and not a converter or its subclass. */
    private static boolean isOtherCaller(String className) {
        return Names.isOfSpring(className)
                && !isIn(CONVERTERS, className)
                && !className.endsWith("HttpMessageConverter");
    }

    private static boolean isIn(List<String> prefixes, String className) {
        return prefixes.stream().anyMatch(className::startsWith);
    }
}
