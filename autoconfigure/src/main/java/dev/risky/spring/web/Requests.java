package dev.risky.spring.web;

import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.support.RequestContextUtils;
import org.springframework.web.util.UriUtils;

/** Reads a request in ways that work in a handler, a filter and an error dispatch alike. */
final class Requests {

    private static final Pattern NOISE = Pattern.compile("^/+(?=/)|;[^/]*");

    private Requests() {}

    /** The path that the client asked for, without path parameters such as a session id. */
    static URI path(HttpServletRequest request) {
        String sent = request.getAttribute(RequestDispatcher.ERROR_REQUEST_URI) instanceof String original
                ? original
                : request.getRequestURI();
        String path = sent.startsWith("//") || sent.indexOf(';') >= 0
                ? NOISE.matcher(sent).replaceAll("")
                : sent;
        try {
            return new URI(path);
        } catch (URISyntaxException notEncoded) {
            return URI.create(UriUtils.encodePath(path, StandardCharsets.UTF_8));
        }
    }

    static boolean asksForHtml(HttpServletRequest request) {
        String accepted = request.getHeader(HttpHeaders.ACCEPT);
        return accepted != null && accepted.contains(MediaType.TEXT_HTML_VALUE);
    }

    static Locale locale(HttpServletRequest request) {
        return RequestContextUtils.getLocale(request);
    }

    static @Nullable HandlerMethod handler(HttpServletRequest request) {
        return request.getAttribute(HandlerMapping.BEST_MATCHING_HANDLER_ATTRIBUTE) instanceof HandlerMethod handler
                ? handler
                : null;
    }
}
