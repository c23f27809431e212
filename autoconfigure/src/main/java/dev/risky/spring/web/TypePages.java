package dev.risky.spring.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.report.ProblemText;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.springframework.http.HttpStatus;
import org.springframework.web.HttpRequestHandler;
import org.springframework.web.HttpRequestMethodNotSupportedException;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.util.HtmlUtils;
import org.springframework.web.util.UriUtils;

/** Serves a short page at each problem's {@code type} address. */
final class TypePages implements HttpRequestHandler {

    private static final String PAGE = """
            <!doctype html>
            <html><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="color-scheme" content="light dark"><title>%1$s</title>
            <style>body{font:16px/1.5 system-ui,sans-serif;max-width:40rem;margin:3rem auto;padding:0 1rem}dt{font-weight:600;margin-top:1rem}dd{margin:0}</style>
            </head><body><main><h1>%1$s</h1><p>%2$s</p><dl>%3$s</dl></main></body></html>
            """;

    private final ErrorCatalogue catalogue;
    private final ProblemText text;

    TypePages(ErrorCatalogue catalogue, ProblemText text) {
        this.catalogue = catalogue;
        this.text = text;
    }

    @Override
    public void handleRequest(HttpServletRequest request, HttpServletResponse response)
            throws IOException, HttpRequestMethodNotSupportedException {
        List<String> methods = List.of("GET", "HEAD");
        if (!methods.contains(request.getMethod())) {
            throw new HttpRequestMethodNotSupportedException(request.getMethod(), methods);
        }
        String path = Requests.path(request).getRawPath();
        ErrorVariant variant = catalogue
                .find(UriUtils.decode(path.substring(path.lastIndexOf('/') + 1), UTF_8))
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
        Locale locale = Requests.locale(request);
        String facts = fact("HTTP status", String.valueOf(variant.status()))
                + fact("Code", variant.code())
                + fact("Detail", text.template(variant, locale))
                + fact(
                        "Further members",
                        variant.members().stream()
                                .map(ErrorVariant.Member::name)
                                .collect(Collectors.joining(", ")));
        String advice = variant.status() >= 500
                ? "The server could not do its part. When you report it, quote the problem's errorId."
                : "The server refused the request. The problem's detail and members say why.";
        response.setContentType("text/html;charset=UTF-8");
        response.setHeader("Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'");
        response.getWriter().write(PAGE.formatted(escape(text.title(variant, locale)), advice, facts));
    }

    private static String fact(String name, String value) {
        return value.isEmpty() ? "" : "<dt>" + name + "</dt><dd>" + escape(value) + "</dd>";
    }

    private static String escape(String text) {
        return HtmlUtils.htmlEscape(text, "UTF-8");
    }
}
