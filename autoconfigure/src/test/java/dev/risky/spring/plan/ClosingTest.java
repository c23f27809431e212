package dev.risky.spring.plan;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import java.io.Closeable;
import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

class ClosingTest {

    static class Files {
        @Risky
        @SuppressWarnings("try")
        public Result<String, Failure> read(Closeable file) throws IOException {
            try (file) {
                return Result.ok(
                        Result.<String, Failure>err(Failure.notFound("No")).orReturn());
            }
        }
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void aCloseThatFailsUnderAnEarlyReturnIsLogged(CapturedOutput output) throws IOException {
        try (App app = App.start(Files.class)) {
            assertThat(app.bean(Files.class).read(() -> {
                        throw new IOException("disk full");
                    }))
                    .isEqualTo(Result.err(Failure.notFound("No")));
            assertThat(output).containsOnlyOnce("IOException: disk full");
        }
    }
}
