package dev.risky.test;

import static dev.risky.test.ProblemAssert.assertThatProblem;
import static dev.risky.test.RiskyMockMvc.risky;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.setup.MockMvcBuilders.standaloneSetup;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.problem.ProblemMapping;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

class RiskyMockMvcTest {

    enum Plain {
        LOCKED
    }

    @RestController
    static class Things {
        @GetMapping("/things/{id}")
        Result<String, Failure> find(@PathVariable int id) {
            return id == 1 ? Result.ok("one") : Result.err(Failure.notFound("No such thing"));
        }

        @GetMapping("/all")
        List<Result<String, Failure>> all() {
            return List.of(find(1));
        }

        @GetMapping("/unwrapped")
        String unwrapped() {
            return find(2).unwrap();
        }

        @GetMapping("/broken")
        String broken() {
            throw new IllegalStateException();
        }
    }

    @RestController
    static class Locks {
        @GetMapping("/lock")
        Result<String, Plain> lock() {
            return Result.err(Plain.LOCKED);
        }
    }

    @Test
    void aStandaloneControllerAnswersAsInAnApplication() throws Exception {
        MockMvc mvc = standaloneSetup(new Things()).apply(risky()).build();

        assertThat(mvc.perform(get("/things/1")).andReturn().getResponse().getContentAsString())
                .isEqualTo("one");
        assertThat(mvc.perform(get("/all")).andReturn().getResponse().getContentAsString())
                .isEqualTo("[{\"ok\":\"one\"}]");
        assertThatProblem(mvc.perform(get("/things/2"))).hasStatus(404).hasDetail("No such thing");
        assertThatProblem(mvc.perform(get("/unwrapped"))).hasCode("not-found");
        assertThatProblem(mvc.perform(get("/things/x"))).hasViolation("id", "TypeMismatch");
        assertThatProblem(mvc.perform(get("/broken"))).hasCode("unexpected");
    }

    @Test
    void errorsAreProvenAndMappedByTheGivenBeans() throws Exception {
        assertThatThrownBy(standaloneSetup(new Locks()).apply(risky())::build)
                .hasMessageContaining("LOCKED has no mapping");
        MockMvc mvc = standaloneSetup(new Locks())
                .apply(risky(ProblemMapping.of(Plain.class, 423)))
                .build();
        assertThatProblem(mvc.perform(get("/lock"))).hasStatus(423);
    }
}
