package dev.risky.spring.reactive;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Catches;
import dev.risky.annotation.From;
import dev.risky.annotation.Problem;
import dev.risky.annotation.ProblemHeader;
import java.io.IOException;

/** The errors of these tests. Nothing that is called "secret" may reach a client. */
public sealed interface Trouble {
    @Problem(status = 404, detail = "No {sku}")
    record Missing(String sku, @JsonIgnore String secret) implements Trouble {}

    @Problem(status = 429)
    record Busy(@ProblemHeader("Retry-After") long seconds) implements Trouble {}

    @Catches
    @Problem(status = 503)
    record Down(IOException cause) implements Trouble {}

    @From
    record Other(Failure error) implements Trouble {}

    Trouble MISSING = new Missing("A-17", "secret");

    static <T> Result<T, Trouble> okIf(boolean isOk, T value) {
        return isOk ? Result.ok(value) : Result.err(MISSING);
    }
}
