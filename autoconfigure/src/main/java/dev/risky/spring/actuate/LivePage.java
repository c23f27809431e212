package dev.risky.spring.actuate;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.risky.Result;
import java.util.Map;
import org.springframework.boot.actuate.endpoint.web.WebEndpointResponse;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.core.io.support.ResourcePatternResolver;
import org.springframework.util.MimeType;

/**
 * Serves the files of the live page. A requested name is only a key in a fixed map, and never becomes part of a path.
 */
final class LivePage {

    private static final String RISKY_FILES = "classpath:dev/risky/spring/actuate/";
    private static final String UPLOT = "classpath*:META-INF/resources/webjars/uplot/*/dist/";

    private static final Map<String, String> LOCATIONS = Map.of(
            "live",
            RISKY_FILES + "live.html",
            "live.css",
            RISKY_FILES + "live.css",
            "live.js",
            RISKY_FILES + "live.js",
            "charts.js",
            RISKY_FILES + "charts.js",
            "dom.js",
            RISKY_FILES + "dom.js",
            "faults.js",
            RISKY_FILES + "faults.js",
            "methods.js",
            RISKY_FILES + "methods.js",
            "requests.js",
            RISKY_FILES + "requests.js",
            "uplot.js",
            UPLOT + "uPlot.iife.min.js",
            "uplot.css",
            UPLOT + "uPlot.min.css");

    private final ResourcePatternResolver resources =
            new PathMatchingResourcePatternResolver(LivePage.class.getClassLoader());

    WebEndpointResponse<Resource> file(String name) {
        String location = LOCATIONS.get(name);
        Resource[] found = location == null
                ? new Resource[0]
                : Result.attempt(() -> resources.getResources(location)).unwrap();
        if (found.length == 0) {
            return new WebEndpointResponse<>(WebEndpointResponse.STATUS_NOT_FOUND);
        }
        String subtype = name.endsWith(".js") ? "javascript" : name.endsWith(".css") ? "css" : "html";
        return new WebEndpointResponse<>(found[0], new MimeType("text", subtype, UTF_8));
    }
}
