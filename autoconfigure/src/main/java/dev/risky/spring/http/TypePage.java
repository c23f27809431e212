package dev.risky.spring.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.springframework.web.util.HtmlUtils.htmlEscape;

import dev.risky.spring.Internal;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.report.ProblemText;
import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.springframework.core.Ordered;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.web.server.MethodNotAllowedException;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.util.UriUtils;

/** Renders the short page at each problem's {@code type} address. */
@Internal
public record TypePage(ErrorCatalogue catalogue, ProblemText text) {
    public static final Map<String, String> HEADERS = Map.of(
            "Content-Type",
            "text/html;charset=UTF-8",
            "Content-Security-Policy",
            "default-src 'none'; style-src 'unsafe-inline'");

    /** The pages are matched after the application's own routes, and before its static resources. */
    public static final int ORDER = Ordered.LOWEST_PRECEDENCE - 10;

    private static final String PAGE = """
            <!doctype html>
            <html><headers><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="color-scheme" content="light dark"><title>%1$s</title>
            <style>body{font:16px/1.5 system-ui,sans-serif;max-width:40rem;margin:3rem auto;padding:0 1rem}dt{font-weight:600;margin-top:1rem}dd{margin:0}</style>
            </headers><body><main><h1>%1$s</h1><p>%2$s</p><dl>%3$s</dl></main></body></html>
            """;

    public static String pattern(WebProperties properties) {
        return URI.create(properties.typeBase()).getPath() + "*";
    }

    public String render(Exchange request) {
        if (!List.of("GET", "HEAD").contains(request.method())) {
            throw new MethodNotAllowedException(request.method(), List.of(HttpMethod.GET, HttpMethod.HEAD));
        }
        String path = request.path().getRawPath();
        ErrorVariant variant = catalogue
                .find(UriUtils.decode(path.substring(path.lastIndexOf('/') + 1), UTF_8))
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
        Locale locale = request.locale();
        String members =
                variant.members().stream().map(ErrorVariant.Member::name).collect(Collectors.joining(", "));
        String facts = fact("HTTP status", String.valueOf(variant.status()))
                + fact("Code", variant.code())
                + fact("Detail", text.template(variant, locale))
                + fact("Further members", members);
        String advice = variant.isFault()
                ? "The server could not do its part. When you report it, quote the problem's errorId."
                : "The server refused the request. The problem's detail and members say why.";
        return PAGE.formatted(htmlEscape(text.title(variant, locale), "UTF-8"), advice, facts);
    }

    private static String fact(String name, String value) {
        return value.isEmpty() ? "" : "<dt>" + name + "</dt><dd>" + htmlEscape(value, "UTF-8") + "</dd>";
    }
}
