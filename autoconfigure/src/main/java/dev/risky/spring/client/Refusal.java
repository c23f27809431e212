package dev.risky.spring.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.risky.Result;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;

/** An answer that is no 2xx, with the exception that its client has for it. */
record Refusal(int status, HttpHeaders headers, String body, RuntimeException exception) {
    private static final Pattern CHARSET = Pattern.compile("(?i)charset=\"?([^\";\\s]+)");

    /** Not through {@code getContentType()}, which throws on a header that it dislikes. */
    static Charset charset(HttpHeaders headers) {
        Matcher named = CHARSET.matcher(String.valueOf(headers.getFirst(HttpHeaders.CONTENT_TYPE)));
        return named.find()
                ? Result.attempt(() -> Charset.forName(named.group(1))).unwrapOr(UTF_8)
                : UTF_8;
    }
}
