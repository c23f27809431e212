package dev.risky;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class ErrExceptionTest {

    record Declined(String card) {}

    enum Reason {
        FRAUD {
            @Override
            public String toString() {
                return "secret";
            }
        }
    }

    /** It cannot be serialised, and prints its member as a Kotlin data class would. */
    @SuppressWarnings({"serial", "OverrideThrowableToString"})
    static class DeclinedException extends RuntimeException {
        final Declined declined = new Declined("secret");

        DeclinedException() {
            super("declined");
        }

        @Override
        public String toString() {
            return declined.toString();
        }
    }

    static Stream<Arguments> errors() {
        Declined declined = new Declined("secret");
        return Stream.of(
                arguments("sold out", "sold out"),
                arguments(7, "7"),
                arguments(Reason.FRAUD, "FRAUD"),
                arguments(declined, "Declined"),
                arguments(List.of(declined, List.of("late")), "[Declined, [late]]"),
                arguments(Optional.of(declined), "Optional"),
                arguments(Map.entry("card", declined), "KeyValueHolder"),
                arguments(Result.err(declined), "Err"),
                arguments(new IOException("secret"), "IOException"),
                arguments(new DeclinedException(), "DeclinedException"),
                arguments(
                        Failure.conflict("Taken").withNote("secret").withCause(new IOException("secret")),
                        "Failure[conflict: Taken]"));
    }

    @ParameterizedTest
    @MethodSource("errors")
    void aMessageNamesTheErrorAndShowsNoMember(Object error, String name) {
        Result.Err<Object, Object> err = new Result.Err<>(error);

        assertThat(catchThrowable(err::unwrap)).hasMessage("unwrap() was called on an Err: " + name);
        assertThat(new EarlyReturn(err, null).getMessage())
                .startsWith("orReturn() left with " + name + ", and")
                .doesNotContain("secret");
        assertThat(new EarlyReturn(err, new Scope<>()).getMessage())
                .startsWith("Scope.get() left with " + name + ", but");
    }

    @Test
    void aSerialisedExceptionKeepsOnlyTheNameOfAnErrorWithMembers() throws IOException, ClassNotFoundException {
        record Expired(String card) implements Serializable {}
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        new ObjectOutputStream(bytes).writeObject(new ErrException("No", new Result.Err<>(new Expired("4242")), null));

        assertThat(bytes.toString(java.nio.charset.StandardCharsets.ISO_8859_1)).doesNotContain("4242");
        assertThat(((ErrException) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
                        .error())
                .isEqualTo("Expired");
    }

    @Test
    void theStandInForACauseThatCannotBeSerialisedShowsNoMember() throws IOException {
        Throwable unwrapped = catchThrowable(Result.err(new Declined("secret"))::unwrap);
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(Failure.unexpected(unwrapped));
            out.writeObject(Failure.unexpected(new DeclinedException()));
        }

        assertThat(bytes.toString(ISO_8859_1))
                .contains("an Err: Declined", "DeclinedException: declined")
                .doesNotContain("secret");
    }
}
