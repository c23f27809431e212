package dev.risky.spring.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Violation;
import dev.risky.spring.ShopError;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.SerializationUtils;

/** What a cache or a session holds by Java serialisation. The sample was written by commit b99a116, and never changes. */
class SerialisedFormTest {

    @Test
    void format1StillOpens() throws IOException, ClassNotFoundException {
        List<?> read;
        try (ObjectInputStream in =
                new ObjectInputStream(new ClassPathResource("stored/results-1.ser").getInputStream())) {
            read = (List<?>) in.readObject();
        }
        assertThat(read.subList(0, 6))
                .isEqualTo(List.of(
                        Result.ok("text"),
                        Result.ok(),
                        Result.ok(Result.err("inner")),
                        Result.err(ShopError.Refusal.UNKNOWN_CALLER),
                        Result.err(Failure.ofStatus(410, "Gone")),
                        Result.err(Failure.rateLimited("Slow \"down\" ✋")
                                .withCode("too-fast")
                                .withViolations(List.of(new Violation("items[0].quantity", "Max", "is too high")))
                                .withRetryAfter(Duration.ofMillis(1500)))));

        Failure fault = (Failure) ((Result<?, ?>) read.get(6)).unwrapErr();
        assertThat(fault.code()).isEqualTo("unexpected");
        assertThat(fault.notes()).containsExactly("tenant 7");
        assertThat(fault.cause().orElseThrow()).isInstanceOf(IOException.class).hasMessage("disk");
        assertThat(((ErrException) read.get(7)).error()).isEqualTo(Failure.conflict("taken"));
    }

    /** This sample was written by commit a2b70fe: a client's failure, and the same one with another code. */
    @Test
    void aRemoteFailureOfFormat1IsStillRemote() throws IOException, ClassNotFoundException {
        try (ObjectInputStream in =
                new ObjectInputStream(new ClassPathResource("stored/remote-failures-1.ser").getInputStream())) {
            assertThat((List<?>) in.readObject())
                    .map(Failure.class::cast)
                    .extracting(Failure::code, Failure::message, Failure::isRemote)
                    .containsExactly(tuple("taken", "Taken", true), tuple("ours", "Taken", false));
        }
    }

    @Test
    void aRemoteFailureNeedsNoCauseToStayRemote() {
        assertThat(SerializationUtils.clone(Failure.conflict("Taken").asRemote())
                        .isRemote())
                .isTrue();
        assertThat(SerializationUtils.clone(Failure.conflict("Taken")).isRemote())
                .isFalse();
    }
}
