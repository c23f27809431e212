package dev.risky.test;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.risky.Result;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.assertj.core.api.AbstractAssert;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.json.JsonParserFactory;
import org.springframework.http.MediaType;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.test.web.servlet.ResultActions;

/** Assertions on a problem response in MockMvc. Each failure shows the whole response. */
public final class ProblemAssert extends AbstractAssert<ProblemAssert, MockHttpServletResponse> {
    private final String body;
    private final Map<String, Object> members;

    private ProblemAssert(MockHttpServletResponse response) {
        super(response, ProblemAssert.class);
        body = new String(response.getContentAsByteArray(), UTF_8);
        members = Result.attempt(() -> JsonParserFactory.getJsonParser().parseMap(body))
                .unwrapOr(Map.of());
    }

    /** The response is a problem: an error status, and a JSON object as {@code application/problem+json}. */
    public static ProblemAssert assertThatProblem(MockHttpServletResponse response) {
        ProblemAssert problem = new ProblemAssert(response);
        return problem.expect(
                response.getStatus() >= 400
                        && String.valueOf(response.getContentType())
                                .startsWith(MediaType.APPLICATION_PROBLEM_JSON_VALUE)
                        && !problem.members.isEmpty(),
                "a problem");
    }

    /** As {@link #assertThatProblem(MockHttpServletResponse)}, for what {@code MockMvc.perform} gives. */
    public static ProblemAssert assertThatProblem(ResultActions actions) {
        return assertThatProblem(actions.andReturn().getResponse());
    }

    /** It has this HTTP status. */
    public ProblemAssert hasStatus(int status) {
        return expect(actual.getStatus() == status, "the status " + status);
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
            throw failure(
                    "Expected %s, but the response is %d %s%n%s",
                    expected, actual.getStatus(), actual.getContentType(), body);
        }
        return this;
    }
}
