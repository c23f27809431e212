package dev.risky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FailureTest {

    @Test
    void eachFactoryHasItsKindStatusAndCode() {
        assertThat(Stream.of(
                                Failure.invalid("m"),
                                Failure.unauthenticated("m"),
                                Failure.forbidden("m"),
                                Failure.notFound("m"),
                                Failure.conflict("m"),
                                Failure.rateLimited("m"),
                                Failure.unexpected(new IOException()),
                                Failure.unavailable("m"),
                                Failure.timeout("m"),
                                Failure.ofStatus(422, "m"))
                        .map(failure -> failure.kind() + " " + failure.status() + " " + failure.code()))
                .containsExactly(
                        "INVALID 400 invalid",
                        "UNAUTHENTICATED 401 unauthenticated",
                        "FORBIDDEN 403 forbidden",
                        "NOT_FOUND 404 not-found",
                        "CONFLICT 409 conflict",
                        "RATE_LIMITED 429 rate-limited",
                        "UNEXPECTED 500 unexpected",
                        "UNAVAILABLE 503 unavailable",
                        "TIMEOUT 504 timeout",
                        "INVALID 422 invalid");
    }

    @Test
    void copiesKeepAllElseAndLeaveTheOriginalAlone() {
        List<Violation> violations = new ArrayList<>(List.of(new Violation("a", "Min", "too small")));
        Failure original = Failure.invalid(violations);
        violations.clear();
        IOException cause = new IOException("secret");

        Failure copy = original.withNote("hidden")
                .withCause(cause)
                .withRetryAfter(Duration.ZERO)
                .withCode("bad-cart");

        assertThat(copy.violations()).hasSize(1);
        assertThat(copy.notes()).containsExactly("hidden");
        assertThat(copy.cause()).containsSame(cause);
        assertThat(copy.retryAfter()).contains(Duration.ZERO);
        assertThat(copy).isNotEqualTo(original).asString().doesNotContain("secret", "hidden");
        assertThat(original.withNote("n").withCause(cause)).isEqualTo(original).hasSameHashCodeAs(original);
        assertThat(original.notes()).isEmpty();
    }

    @Test
    void badInputIsRefused() {
        Failure failure = Failure.conflict("m");
        assertThatIllegalArgumentException()
                .isThrownBy(() -> failure.withCode(" "))
                .withMessageContaining("blank");
        assertThatIllegalArgumentException().isThrownBy(() -> failure.withRetryAfter(Duration.ofSeconds(-1)));
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Failure.ofStatus(200, "m"))
                .withMessageContaining("400 to 599");
    }

    @Test
    void survivesJavaSerialisationInsideAResult() throws Exception {
        Result<String, Failure> result =
                Result.err(Failure.invalid(List.of(new Violation("", "c", "m"))).withNote("n"));
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(result);
        }
        assertThat(new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject())
                .isEqualTo(result);
    }

    @Test
    void aPlacedFailureSaysWhichFieldItIsAbout() {
        assertThat(Failure.invalid("is no date").at("from"))
                .isEqualTo(Failure.invalid(List.of(new Violation("from", "invalid", "is no date"))));
        assertThat(Failure.invalid("no").at("from").at("[0]").at("stays").violations())
                .extracting(Violation::path)
                .containsExactly("stays[0].from");
        assertThat(Failure.conflict("Is taken").at("email"))
                .returns(409, Failure::status)
                .returns("Is taken", Failure::message);
    }

    @Test
    void joinedFailuresLoseNothing() {
        Exception first = new IllegalStateException("first");
        Failure joined = Failure.join(List.of(
                Failure.invalid("is no date").at("from").withNote("a"),
                Failure.unavailable("Down").withCause(first).withRetryAfter(Duration.ofSeconds(1)),
                Failure.unexpected(new IllegalStateException("second")),
                Failure.rateLimited("Slow").withRetryAfter(Duration.ofSeconds(9))));
        assertThat(joined)
                .isEqualTo(Failure.unavailable("Down")
                        .withRetryAfter(Duration.ofSeconds(9))
                        .withViolations(List.of(
                                new Violation("from", "invalid", "is no date"),
                                new Violation("", "unexpected", "An unexpected error occurred"),
                                new Violation("", "rate-limited", "Slow"))));
        assertThat(joined.cause()).containsSame(first);
        assertThat(joined.notes()).containsExactly("a", "Also caused by java.lang.IllegalStateException: second");
        assertThat(Failure.join(List.of(Failure.invalid("a"), Failure.invalid("b")))
                        .violations())
                .extracting(Violation::message)
                .containsExactly("a", "b");
        assertThat(Failure.join(List.of(Failure.invalid("a")))).isEqualTo(Failure.invalid("a"));
        assertThatThrownBy(() -> Failure.join(List.of())).hasMessageContaining("at least one");
    }

    private record SoldOut() {}

    private static Failure copyOf(Failure failure) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(failure);
        }
        return (Failure) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
    }

    @Test
    void itSerialisesWhateverItsCause() throws Exception {
        Exception unwritable = new IllegalStateException("SoldOut") {
            private static final long serialVersionUID = 1L;

            @SuppressWarnings({"serial", "UnusedVariable"}) // This is what keeps it from being serialised.
            private final SoldOut error = new SoldOut();
        };
        Failure failure = Failure.unexpected(new IOException("outer", unwritable))
                .withNote("note")
                .withRetryAfter(Duration.ZERO)
                .withViolations(List.of(new Violation("a", "b", "c")), 3);

        Failure copy = copyOf(failure);
        assertThat(copy).isEqualTo(failure);
        assertThat(copy.notes()).containsExactly("note");
        assertThat(copy.cause().orElseThrow())
                .hasMessage("java.io.IOException: outer")
                .cause()
                .hasMessageContaining("SoldOut");
        assertThat(copy.cause().orElseThrow().getCause().getStackTrace()).isEqualTo(unwritable.getStackTrace());

        IOException circular = new IOException();
        Failure inItsCause = Failure.unexpected(circular);
        circular.addSuppressed(
                Result.attempt(() -> Result.err(inItsCause).unwrap()).unwrapErr());
        assertThat(copyOf(inItsCause).cause()).containsInstanceOf(IOException.class);
    }

    @Test
    void unequalFailuresPrintDifferently() {
        Failure missing = Failure.notFound("Gone");
        Failure listed = missing.withViolations(List.of(new Violation("a", "b", "c")));
        List<Failure> all = List.of(
                missing,
                listed,
                Failure.ofStatus(410, "Gone"),
                Failure.notFound("Gone, status=410"),
                missing.withRetryAfter(Duration.ZERO),
                missing.withViolations(List.of(), 1),
                Failure.conflict("Gone").withCode("not-found"),
                Failure.notFound("Gone " + listed.violations()),
                Failure.notFound("b: c").withCode("a"),
                Failure.notFound("c").withCode("a: b"));

        assertThat(all.stream().map(Failure::toString)).doesNotHaveDuplicates().startsWith("Failure[not-found: Gone]");
    }

    @Test
    void anExceptionsMessageIsBoundedWhateverTheErrorHolds() {
        Object unprintable = new Object() {
            @Override
            public String toString() {
                throw new IllegalStateException();
            }
        };
        Failure many = Failure.invalid(Collections.nCopies(1_000_000, new Violation("a", "b", "c")));

        for (Object error :
                List.of("x".repeat(1_000_000), many, Collections.nCopies(Integer.MAX_VALUE, many), unprintable)) {
            assertThat(catchThrowable(Result.err(error)::unwrap).getMessage()).hasSizeBetween(30, 500);
            assertThat(new EarlyReturn(new Result.Err<>(error), null).getMessage())
                    .hasSizeBetween(30, 1000);
        }
    }

    @Test
    void onlyPassOnAndWithCodeAdoptARemoteFailure() {
        Failure remote = Failure.conflict("Taken")
                .withNote("a note")
                .withCause(new IllegalStateException())
                .asRemote();

        assertThat(List.of(
                        remote.at("name"),
                        remote.withNote("another"),
                        remote.withCause(new IllegalStateException()),
                        remote.withViolations(List.of()),
                        remote.withRetryAfter(Duration.ZERO),
                        Failure.join(List.of(Failure.unavailable("Ours"), remote))))
                .allMatch(Failure::isRemote);
        assertThat(List.of(remote.passOn(), remote.withCode(remote.code()))).allSatisfy(adopted -> {
            assertThat(adopted.isRemote()).isFalse();
            assertThat(adopted)
                    .usingRecursiveComparison()
                    .ignoringFields("remote", "cause")
                    .isEqualTo(remote);
            assertThat(adopted.cause()).isEqualTo(remote.cause());
        });
    }

    @Test
    void manyNotesKeepTheirOrderAndLeaveEarlierFailuresAlone() {
        Failure first = Failure.timeout("Late").withNote("0");
        Failure noted = first;
        for (int i = 1; i < 100_000; i++) {
            noted = noted.withNote(String.valueOf(i));
        }

        assertThat(noted.notes())
                .isEqualTo(IntStream.range(0, 100_000).mapToObj(String::valueOf).toList());
        assertThat(first.withNote("other").notes()).containsExactly("0", "other");
    }

    @Test
    void aVeryLongChainOfCausesIsStoredAsItsOutermostLinksAndItsRoot() throws Exception {
        Throwable chain = new IllegalStateException("root");
        for (int link = 0; link < 10_000; link++) {
            chain = new IllegalStateException("link " + link, chain);
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(Failure.unexpected(chain));
        }

        Failure read = (Failure) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();

        assertThat(read.cause().orElseThrow())
                .hasMessageEndingWith("link 9999")
                .rootCause()
                .hasMessageEndingWith("root");
    }
}
