package dev.risky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

@SuppressWarnings({"risky:swallowed", "try"})
class ScopeTest {

    private static final Result<Integer, String> DECLINED = Result.err("declined");

    @Test
    void afterItsFirstErrEveryGetLeaves() {
        AtomicBoolean shipped = new AtomicBoolean();

        assertThat(Result.<Boolean, String>scope(s -> {
                    assertThatThrownBy(() -> s.get(DECLINED)).isInstanceOf(EarlyReturn.class);
                    s.get(Result.ok(1));
                    return shipped.getAndSet(true);
                }))
                .isEqualTo(DECLINED);
        assertThat(shipped).isFalse();
    }

    @Test
    void aWrappedExitIsStillItsErr() {
        assertThat(Result.<Integer, String>scope(s ->
                        CompletableFuture.supplyAsync(() -> s.get(DECLINED)).join()))
                .isEqualTo(DECLINED);
    }

    @Test
    void anotherExceptionGoesOnWithTheErrBesideIt() {
        Throwable thrown = catchThrowable(() -> Result.<Integer, String>scope(s -> {
                    assertThatThrownBy(() -> s.get(DECLINED)).isInstanceOf(EarlyReturn.class);
                    throw new ArithmeticException();
                })
                .unwrap());

        assertThat(thrown).isInstanceOf(ArithmeticException.class);
        assertThat(thrown.getSuppressed()[0]).hasMessageContaining("declined");
    }

    @Test
    void aFailedCloseIsThrown() {
        IOException full = new IOException("disk full");

        assertThatThrownBy(() -> Result.<Integer, String>scope(s -> {
                            try (Closeable file = () -> {
                                throw full;
                            }) {
                                return s.get(DECLINED);
                            } catch (IOException unreached) {
                                return 0;
                            }
                        })
                        .unwrap())
                .isInstanceOf(UncheckedIOException.class)
                .hasCause(full);
        assertThat(full.getSuppressed()[0]).hasMessageContaining("declined");
    }
}
