package dev.risky.test;

import static dev.risky.test.ProblemAssert.assertThatProblem;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.mock.web.MockHttpServletResponse;

class ProblemAssertTest {
    private static final String BODY = """
            {"code":"invalid","detail":"Zu groß","id":7,"errors":[{"parameter":"page","code":"Min"}]}""";

    private static MockHttpServletResponse response(int status, String type, String body) throws IOException {
        MockHttpServletResponse response = new MockHttpServletResponse();
        response.setStatus(status);
        response.setContentType(type);
        response.getOutputStream().write(body.getBytes(UTF_8));
        return response;
    }

    @Test
    void eachFailureShowsTheResponse() throws IOException {
        ProblemAssert problem = assertThatProblem(response(400, "application/problem+json", BODY))
                .hasStatus(400)
                .hasCode("invalid")
                .hasDetail("Zu groß")
                .hasMember("id", 7L)
                .hasViolation("page", "Min");
        for (Runnable wrong : List.<Runnable>of(
                () -> problem.hasStatus(404),
                () -> problem.hasCode("other"),
                () -> problem.hasMember("id", "7"),
                () -> problem.hasMember("absent", null),
                () -> problem.hasViolation("page", "Max"),
                () -> problem.hasViolation("size", "Min"))) {
            assertThatThrownBy(wrong::run).isInstanceOf(AssertionError.class).hasMessageContaining(BODY);
        }
    }

    @ParameterizedTest
    @CsvSource({
        "200, application/problem+json, {\"a\":1}",
        "400, application/json, {\"a\":1}",
        "502, application/problem+json, <html>"
    })
    void anythingElseIsNoProblem(int status, String type, String body) {
        assertThatThrownBy(() -> assertThatProblem(response(status, type, body)))
                .hasMessageContainingAll("Expected a problem", status + " " + type, body);
    }
}
