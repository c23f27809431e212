package dev.risky.spring.http;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.context.annotation.Lazy;
import org.springframework.web.util.UriUtils;

/**
 * How problems are sent.
 *
 * @param typeBase What stands before the code in a problem's type.
 * @param typePages Whether to serve a short page at each problem's type address.
 * @param wwwAuthenticate The challenge of a 401 problem that has none of its own.
 * @param maxViolations The most entries in a problem's errors array, and in its problems array.
 * @param incompleteErrors What to do at start-up about a handler's error variant that has no mapping, a shared code or
 *     a bad status.
 */
@Internal
@Lazy
@ConfigurationProperties(WebProperties.PREFIX)
public record WebProperties(
        @DefaultValue("/problems/") String typeBase,
        @DefaultValue("false") boolean typePages,
        @DefaultValue("Bearer") String wwwAuthenticate,
        @DefaultValue("100") int maxViolations,
        @DefaultValue("fail") Strictness incompleteErrors) {

    public static final String PREFIX = "risky.web";
    public static final String ALL_ERRORS = "risky.web.all-errors.enabled";
    public static final WebProperties DEFAULTS = new WebProperties("/problems/", false, "Bearer", 100, Strictness.FAIL);

    /** What an incomplete error type does to start-up. */
    public enum Strictness {
        FAIL,
        WARN
    }

    public WebProperties {
        if (!typeBase.matches(".*[/:#]")) {
            typeBase += "/";
        }
        String sampleType = typeBase + "code";
        if (Result.attempt(() -> new URI(sampleType)).isErr()) {
            throw new MisuseException(
                    "risky.web.type-base is no URI.", "Use a path or an address, such as /problems/.");
        }
        if (typePages && typeBase.matches(".*[:#]")) {
            throw new MisuseException(
                    "risky.web.type-pages needs a type-base that is a path.", "End risky.web.type-base with a slash.");
        }
        if (maxViolations < 1) {
            throw new MisuseException("risky.web.max-violations is " + maxViolations + ".", "Set it to 1 or more.");
        }
    }

    /** A page is served under the context path, so its address must have that too. */
    public URI typeOf(String code, String contextPath) {
        String prefix = typePages && typeBase.startsWith("/") ? contextPath : "";
        return URI.create(prefix + typeBase + UriUtils.encode(code, StandardCharsets.UTF_8));
    }
}
