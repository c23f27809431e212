package dev.risky.spring.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.risky.Result;
import dev.risky.spring.json.ApplicationJson;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.web.client.HttpClientErrorException;
import org.springframework.web.client.HttpServerErrorException;
import org.springframework.web.client.RestClient;
import org.springframework.web.client.RestClientResponseException;

/** Turns an answer that is no 2xx into the exception that Spring has for it. */
final class ErrorAnswers implements RestClient.ResponseSpec.ErrorHandler {
    private static final Pattern CHARSET = Pattern.compile("(?i)charset=\"?([^\";\\s]+)");

    private final ErrorBodies bodies;
    private final ApplicationJson json;

    ErrorAnswers(ErrorBodies bodies, ApplicationJson json) {
        this.bodies = bodies;
        this.json = json;
    }

    static boolean isOne(HttpStatusCode status) {
        return !status.is2xxSuccessful();
    }

    @Override
    public void handle(HttpRequest request, ClientHttpResponse response) throws IOException {
        // Neither the query nor the body: both may hold secrets, and this message is logged.
        String message = response.getStatusCode().value() + " from " + request.getMethod() + " "
                + request.getURI().getHost() + request.getURI().getRawPath();
        RestClientResponseException answer =
                exception(message, response.getStatusCode(), response.getHeaders(), bodies.read(response));
        answer.setBodyConvertFunction(
                type -> json.mapping().convert(json.mapping().parse(answer.getResponseBodyAsString()), type));
        throw answer;
    }

    static RestClientResponseException exception(
            String message, HttpStatusCode status, HttpHeaders headers, byte[] body) {
        Charset charset = charset(headers);
        if (status.is4xxClientError()) {
            return HttpClientErrorException.create(message, status, "", headers, body, charset);
        }
        return status.is5xxServerError()
                ? HttpServerErrorException.create(message, status, "", headers, body, charset)
                : new RestClientResponseException(message, status, "", headers, body, charset);
    }

    /** Not through {@code getContentType()}, which throws on a header that it dislikes. */
    private static Charset charset(HttpHeaders headers) {
        Matcher named = CHARSET.matcher(String.valueOf(headers.getFirst(HttpHeaders.CONTENT_TYPE)));
        return named.find()
                ? Result.attempt(() -> Charset.forName(named.group(1))).unwrapOr(UTF_8)
                : UTF_8;
    }
}
