package dev.risky.test;

import static dev.risky.test.ProblemAssert.assertThatProblem;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.risky.Result;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.assertj.core.api.AbstractAssert;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.json.JsonParserFactory;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.test.web.reactive.server.EntityExchangeResult;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.test.web.servlet.ResultActions;

/** Assertions on a problem response in MockMvc or a WebTestClient. Each failure shows the whole response. */
public final class ProblemAssert extends AbstractAssert<ProblemAssert, MockHttpServletResponse> {
    private final int status;
    private final @Nullable String contentType;
    private final String body;
    private final Map<String, Object> members;

    @SuppressWarnings("NullAway") // AssertJ takes null as the object under test.
    private ProblemAssert(
            @Nullable MockHttpServletResponse response, int status, @Nullable String contentType, byte[] bytes) {
        super(response, ProblemAssert.class);
        this.status = status;
        this.contentType = contentType;
        body = new String(bytes, UTF_8);
        members = Result.attempt(() -> JsonParserFactory.getJsonParser().parseMap(body))
                .unwrapOr(Map.of());
    }

    /** The response is a problem: an error status, and a JSON object as {@code application/problem+json}. */
    public static ProblemAssert assertThatProblem(MockHttpServletResponse response) {
        return new ProblemAssert(
                        response, response.getStatus(), response.getContentType(), response.getContentAsByteArray())
                .isProblem();
    }

    /** As {@link #assertThatProblem(MockHttpServletResponse)}, for what {@code MockMvc.perform} gives. */
    public static ProblemAssert assertThatProblem(ResultActions actions) {
        return assertThatProblem(actions.andReturn().getResponse());
    }

    /**
     * As {@link #assertThatProblem(MockHttpServletResponse)}, for what a {@code WebTestClient}'s {@code exchange()} gives. There is
     * no servlet response then, so AssertJ's own methods, such as {@code satisfies}, see null.
     */
    public static ProblemAssert assertThatProblem(WebTestClient.ResponseSpec answer) {
        EntityExchangeResult<byte[]> result = answer.expectBody().returnResult();
        return new ProblemAssert(
                        null,
                        result.getStatus().value(),
                        result.getResponseHeaders().getFirst(HttpHeaders.CONTENT_TYPE),
                        Objects.requireNonNullElse(result.getResponseBody(), new byte[0]))
                .isProblem();
    }

    private ProblemAssert isProblem() {
        return expect(
                status >= 400
                        && String.valueOf(contentType).startsWith(MediaType.APPLICATION_PROBLEM_JSON_VALUE)
                        && !members.isEmpty(),
                "a problem");
    }

    /** It has this HTTP status. */
    public ProblemAssert hasStatus(int status) {
        return expect(this.status == status, "the status " + status);
    }

    /** It has this code. */
    public ProblemAssert hasCode(String code) {
        return hasMember("code", code);
    }

    /** It has this detail. */
    public ProblemAssert hasDetail(String detail) {
        return hasMember("detail", detail);
    }

    /** It has this member. Numbers are compared by value, whatever their Java type. */
    public ProblemAssert hasMember(String name, @Nullable Object expected) {
        Object found = members.get(name);
        boolean equal = (found instanceof Number && expected instanceof Number)
                ? new BigDecimal(found.toString()).compareTo(new BigDecimal(expected.toString())) == 0
                : (members.containsKey(name) && Objects.equals(found, expected));
        return expect(
                equal,
                "the member '" + name + "' to be " + info.representation().toStringOf(expected));
    }

    /** It lists a violation with this code, at a pointer such as {@code #/items/0/quantity} or at a parameter's name. */
    public ProblemAssert hasViolation(String place, String code) {
        boolean listed = members.get("errors") instanceof List<?> errors
                && errors.stream()
                        .anyMatch(error -> error instanceof Map<?, ?> entry
                                && code.equals(entry.get("code"))
                                && (place.equals(entry.get("pointer")) || place.equals(entry.get("parameter"))));
        return expect(listed, "the violation '" + code + "' at " + place);
    }

    private ProblemAssert expect(boolean holds, String expected) {
        if (!holds) {
            throw failure("Expected %s, but the response is %d %s%n%s", expected, status, contentType, body);
        }
        return this;
    }
}
