package dev.risky.spring.web.slice;

import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.jsonPath;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.web.servlet.MockMvc;

/** Each Boot line has a subclass, as {@code WebMvcTest} moved between them. */
abstract class SliceChecks {

    @Autowired
    private MockMvc mvc;

    @Test
    void theSliceNeedsNoImport() throws Exception {
        mvc.perform(get("/orders"))
                .andExpect(status().isNotFound())
                .andExpect(jsonPath("$.code").value("no-such-file"));
    }

    @Test
    void anUncaughtExceptionIsAProblemThereToo() throws Exception {
        mvc.perform(get("/broken"))
                .andExpect(status().isInternalServerError())
                .andExpect(jsonPath("$.code").value("unexpected"));
    }
}
