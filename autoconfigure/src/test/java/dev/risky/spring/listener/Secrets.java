package dev.risky.spring.listener;

import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import java.io.IOException;
import java.util.List;

/** The ways in which a listener fails with an error that has one marker in a hidden member, and one in its exception's text. */
public final class Secrets {

    public static final String HIDDEN_MEMBER = "HIDDEN-MEMBER";
    public static final String EXCEPTION_TEXT = "EXCEPTION-TEXT";
    public static final List<String> WAYS = List.of("returned", "early", "unwrapped");

    @Problem(status = 503, detail = "Try later")
    public record ProviderDown(@JsonIgnore String card, IOException cause) {}

    private Secrets() {}

    /** The way is the text up to a dash. */
    @SuppressWarnings("risky:astray") // It is for the listener that calls this.
    public static Result<String, ProviderDown> result(String text) {
        Result<String, ProviderDown> err = Result.err(new ProviderDown(HIDDEN_MEMBER, new IOException(EXCEPTION_TEXT)));
        return switch (text.split("-", -1)[0]) {
            case "early" -> Result.ok(err.orReturn());
            case "unwrapped" -> Result.ok(err.unwrap());
            default -> err;
        };
    }
}
