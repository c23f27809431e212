package dev.risky.spring.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.springframework.web.util.HtmlUtils.htmlEscape;

import dev.risky.spring.Internal;
import dev.risky.spring.json.mapping.JsonType;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.report.ProblemText;
import java.net.URI;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.json.JsonWriter;
import org.springframework.core.Ordered;
import org.springframework.http.HttpMethod;
import org.springframework.http.HttpStatus;
import org.springframework.util.StringUtils;
import org.springframework.web.server.MethodNotAllowedException;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.util.UriUtils;

/** Renders the page at each problem's {@code type} address, and the page that lists them all. */
@Internal
public record TypePage(ErrorCatalogue catalogue, RouteErrors routes, WebProperties properties, ProblemText text) {

    public static final Map<String, String> HEADERS = Map.of(
            "Content-Type", "text/html;charset=UTF-8",
            "Content-Security-Policy", "default-src 'none'; style-src 'unsafe-inline'");

    /** The pages are matched after the application's own routes, and before its static resources. */
    public static final int ORDER = Ordered.LOWEST_PRECEDENCE - 10;

    private static final String HIDDEN = "io.swagger.v3.oas.annotations.Hidden";

    private static final String PAGE = """
            <!doctype html>
            <html><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta name="color-scheme" content="light dark"><title>%1$s</title>
            <style>body{font:16px/1.5 system-ui,sans-serif;max-width:44rem;margin:3rem auto;padding:0 1rem}
            dt{font-weight:600;margin-top:1rem}dd{margin:0}ul{margin:0;padding-left:1.2rem}pre{margin:0;white-space:pre-wrap}</style>
            </head><body><main><h1>%1$s</h1>%2$s</main></body></html>
            """;

    /** Maps the addresses of the pages to a web stack's handler. */
    public Map<String, Object> mappedTo(Object handler) {
        return Stream.of(basePath() + "*", StringUtils.trimTrailingCharacter(basePath(), '/'))
                .filter(pattern -> !pattern.isEmpty())
                .collect(Collectors.toMap(pattern -> pattern, pattern -> handler));
    }

    public String render(Exchange request) {
        if (!List.of("GET", "HEAD").contains(request.method())) {
            throw new MethodNotAllowedException(request.method(), List.of(HttpMethod.GET, HttpMethod.HEAD));
        }
        String path =
                request.path().getRawPath().substring(request.contextPath().length());
        if (path.length() <= basePath().length()) {
            return index(request);
        }
        return page(
                catalogue
                        .find(UriUtils.decode(path.substring(path.lastIndexOf('/') + 1), UTF_8))
                        .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND)),
                request);
    }

    private String basePath() {
        return URI.create(properties.typeBase()).getPath();
    }

    private String index(Exchange request) {
        Stream<String> links = catalogue.declared().stream()
                .filter(ErrorVariant::isMapped)
                .sorted(Comparator.comparingInt(ErrorVariant::status))
                .map(variant -> "%d <a href=\"%s\">%s</a>: %s"
                        .formatted(
                                variant.status(),
                                escape(properties
                                        .typeOf(variant.code(), request.contextPath())
                                        .toString()),
                                escape(variant.code()),
                                escape(text.title(variant, request.locale()))));
        return PAGE.formatted("Problems", list(links));
    }

    private String page(ErrorVariant variant, Exchange request) {
        Map<String, JsonType> members = variant.memberTypes(ErrorVariant.UnknownView.class);
        String advice = variant.isFault()
                ? "The server could not do its part. When you report it, quote the problem's errorId."
                : "The server refused the request. The problem's detail and members say why.";
        String facts = fact("HTTP status", String.valueOf(variant.status()))
                + fact("Code", escape(variant.code()))
                + fact("Detail", escape(text.template(variant, request.locale())))
                + fact(
                        "Further members",
                        list(members.entrySet().stream()
                                .map(member -> escape(member.getKey() + ": "
                                        + member.getValue().name()))))
                + fact("Headers", list(variant.headers().names().stream().map(TypePage::escape)))
                + fact("Routes", list(routesOf(variant).map(TypePage::escape)))
                + fact("Sample", "<pre>" + escape(sample(variant, members, request)) + "</pre>");
        return PAGE.formatted(
                escape(text.title(variant, request.locale())),
                "<p>" + escape(variant.description().isEmpty() ? advice : variant.description()) + "</p><dl>" + facts
                        + "</dl>");
    }

    /** A route that the application hides from its API description is not named here either. */
    private Stream<String> routesOf(ErrorVariant variant) {
        return routes.routes().stream()
                .filter(route -> !MethodDeclarations.isCovered(
                        route.handler().getMethod(), route.handler().getBeanType(), HIDDEN))
                .filter(route -> routes.errorsOf(route.handler()).stream()
                        .anyMatch(sent -> sent.variant().code().equals(variant.code())))
                .map(RouteErrors.Route::name);
    }

    private String sample(ErrorVariant variant, Map<String, JsonType> types, Exchange request) {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        types.forEach((name, type) -> members.put(name, type.sample()));
        JsonWriter<Object> json = JsonWriter.standard();
        return ProblemExamples.of(variant, members, properties.typeOf(variant.code(), request.contextPath()))
                .entrySet()
                .stream()
                .map(member ->
                        "  " + json.writeToString(member.getKey()) + ": " + json.writeToString(member.getValue()))
                .collect(Collectors.joining(",\n", "{\n", "\n}"))
                .replace("\\/", "/");
    }

    private static String list(Stream<String> htmlItems) {
        String items = htmlItems.distinct().map(item -> "<li>" + item + "</li>").collect(Collectors.joining());
        return items.isEmpty() ? "" : "<ul>" + items + "</ul>";
    }

    private static String fact(String name, String html) {
        return html.isEmpty() ? "" : "<dt>" + name + "</dt><dd>" + html + "</dd>";
    }

    private static String escape(String text) {
        return htmlEscape(text, "UTF-8");
    }
}
