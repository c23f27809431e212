package dev.risky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The Javadoc examples hold the usual side of each operation; this holds the other side and the edges. */
class ResultTest {

    private final Result<Integer, String> ok = Result.ok(2);
    private final Result<Integer, String> err = Result.err("no");

    @Test
    void anOperationLeavesTheOtherSideAlone() {
        List<Object> seen = new ArrayList<>();
        assertThat(err.filter(n -> false, n -> "other").tap(seen::add)).isSameAs(err);
        assertThat(ok.filter(n -> true, n -> "other").recover(e -> 0).tapErr(seen::add))
                .isSameAs(ok);
        assertThat(seen).isEmpty();
        assertThat(err.isOkAnd(n -> true) || ok.isErrAnd(e -> true)).isFalse();
        assertThat(ok.unwrapOr(0) + ok.unwrapOrElse(e -> 0)).isEqualTo(4);
        assertThat(err.<String>match(n -> "ok", e -> e)).isEqualTo("no");
        assertThat(Result.ofOptional(Optional.of(2), () -> "no")).isEqualTo(ok);
        assertThat(Result.ofNullable(2, () -> "no")).isEqualTo(ok);
    }

    @Test
    void recoverSkipsOtherVariants() {
        Result<Integer, Exception> failed = Result.err(new IOException());
        assertThat(failed.recover(IllegalStateException.class, e -> 0)).isSameAs(failed);
    }

    @Test
    void aValueMayBeNullButNotAnErrorOrAResult() {
        assertThat(Result.ok().toOptional()).isEmpty();
        assertThat(Result.ok().stream()).isEmpty();
        assertThatNullPointerException()
                .isThrownBy(() -> Result.err(null).isErr())
                .withMessageContaining("needs an error");
        assertThatNullPointerException()
                .isThrownBy(() -> ok.andThen(n -> null).isErr())
                .withMessageContaining("Expected a Result");
    }

    @Test
    void unwrapThrowsTheErrorWithAStackTrace() {
        IOException cause = new IOException();
        Failure failure = Failure.unexpected(cause);
        assertThatExceptionOfType(ErrException.class)
                .isThrownBy(Result.err(failure)::unwrap)
                .satisfies(thrown -> {
                    assertThat(thrown.error()).isSameAs(failure);
                    assertThat(thrown.getCause()).isSameAs(cause);
                    assertThat(thrown.getStackTrace()).isNotEmpty();
                });
        assertThatThrownBy(() -> err.expect("needed")).hasMessage("needed: no");
        assertThatThrownBy(() -> err.orElseThrow(IOException::new))
                .isInstanceOf(IOException.class)
                .hasMessage("no");
        assertThatThrownBy(ok::unwrapErr).isInstanceOf(NoSuchElementException.class);
    }

    @Test
    void anUncaughtEarlyReturnNamesTheFix() {
        Throwable thrown = catchThrowable(err::orReturn);
        assertThat(thrown)
                .hasMessageContainingAll(
                        "nothing caught it", "@Risky", "Result.scope", "'this'", "'new'", "RiskyProxy.of", "risky()");
        assertThat(thrown.getStackTrace()).isEmpty();
    }

    @Test
    void attemptSwallowsNoErrorEarlyReturnOrInterrupt() {
        assertThatThrownBy(() -> Result.attempt(() -> {
                            throw new LinkageError();
                        })
                        .isErr())
                .isInstanceOf(LinkageError.class);
        assertThatThrownBy(() -> Result.attempt(err::orReturn).isErr()).isInstanceOf(EarlyReturn.class);
        assertThat(Result.<Object, String>scope(s -> Result.attempt(() -> s.get(err))))
                .isEqualTo(err);

        assertThat(Result.attempt(() -> {
                            throw new InterruptedException();
                        })
                        .isErr())
                .isTrue();
        assertThat(Thread.interrupted()).isTrue();
    }

    @Test
    void aScopeCatchesOnlyItsOwnExit() {
        List<String> reached = new ArrayList<>();
        Result<Boolean, String> result =
                Result.scope(outer -> reached.add("after " + Result.scope(inner -> outer.get(err))));
        assertThat(result).isEqualTo(err);
        assertThat(reached).isEmpty();
        assertThatThrownBy(() -> Result.scope(s -> err.orReturn()).isErr()).isInstanceOf(EarlyReturn.class);
    }

    @Test
    @SuppressWarnings("risky:swallowed") // The mistake that is tested.
    void aBroadCatchCannotTurnAScopeIntoAnOk() {
        Result<Integer, String> result = Result.scope(s -> {
            try {
                return s.get(err);
            } catch (RuntimeException swallowed) {
                return 0;
            }
        });
        assertThat(result).isEqualTo(err);
    }

    @Test
    void aScopeRefusesUseAfterItsEnd() {
        Scope<String> leaked = Result.<Scope<String>, String>scope(s -> s).unwrap();
        assertThatIllegalStateException().isThrownBy(() -> leaked.get(ok)).withMessageContaining("has ended");
    }
}
