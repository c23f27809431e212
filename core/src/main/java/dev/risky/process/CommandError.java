package dev.risky.process;

import java.io.IOException;

/** Why a {@link Command} gave no Ok. No variant has a mapping, so a program's output never reaches an HTTP client. */
public sealed interface CommandError {
    /**
     * The program or its directory is missing or may not be used, or some text cannot be encoded.
     *
     * @param cause what the system said
     */
    record NotStarted(IOException cause) implements CommandError {}

    /**
     * The program ended by itself, and reported a failure.
     *
     * @param output its exit code and all that it wrote
     */
    record NonZeroExit(Output output) implements CommandError {}

    /**
     * The program ran too long, and was stopped with its children.
     *
     * @param output what it wrote until then
     */
    record TimedOut(Output output) implements CommandError {}

    /**
     * The program wrote more than the limit, and was stopped with its children.
     *
     * @param output what it wrote up to the limit
     */
    record TooMuchOutput(Output output) implements CommandError {}

    /**
     * The calling thread was interrupted, and keeps its flag. The program was stopped with its children.
     *
     * @param output what it wrote until then
     */
    record Interrupted(Output output) implements CommandError {}
}
