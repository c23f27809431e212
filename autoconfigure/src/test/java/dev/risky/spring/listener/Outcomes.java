package dev.risky.spring.listener;

import dev.risky.Failure;
import dev.risky.Result;
import java.util.List;

/** The ways in which a listener ends, once by Results and once as its twin, which throws. */
public final class Outcomes {

    public static final Failure REFUSAL = Failure.conflict("Taken").withCode("taken");
    public static final Failure FAULT = Failure.unavailable("Down");
    public static final List<String> ALL = List.of("ok", "refused", "fault", "early", "thrown");

    private Outcomes() {}

    /** The way is the text up to a dash, so that a message can be told from others that end alike. */
    @SuppressWarnings("risky:astray") // It is for the listener that calls this.
    public static Result<String, Failure> result(String text) {
        return switch (text.split("-", -1)[0]) {
            case "ok" -> Result.ok("done " + text);
            case "refused" -> Result.err(REFUSAL);
            case "fault" -> Result.err(FAULT);
            case "early" -> Result.ok(Result.<String, Failure>err(REFUSAL).orReturn());
            default -> throw new IllegalStateException(text);
        };
    }

    public static Result<Void, Failure> nothing(String text) {
        return result(text).andThen(done -> Result.ok());
    }

    public static String plain(String text) {
        if (!text.startsWith("ok")) {
            throw new IllegalStateException(text);
        }
        return "done " + text;
    }
}
