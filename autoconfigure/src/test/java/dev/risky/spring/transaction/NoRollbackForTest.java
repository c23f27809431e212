package dev.risky.spring.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.io.IOException;
import java.util.List;
import javax.security.auth.login.FailedLoginException;
import javax.security.auth.login.LoginException;
import org.junit.jupiter.api.Test;
import org.springframework.transaction.annotation.Transactional;

/** An Err whose error is an exception follows the rule that names that exception. */
class NoRollbackForTest {

    static class Logins {
        @Transactional(noRollbackFor = LoginException.class)
        public Result<Void, Exception> returned(Ledger ledger, Exception error) {
            ledger.write("returned");
            return Result.err(error);
        }

        @jakarta.transaction.Transactional(dontRollbackOn = LoginException.class)
        public Result<Void, Exception> early(Ledger ledger, Exception error) {
            ledger.write("early");
            return Result.ok(Result.<Void, Exception>err(error).orReturn());
        }

        @Risky
        @Transactional(noRollbackFor = LoginException.class)
        public Result<Void, Exception> unwrapped(Ledger ledger, Exception error) {
            ledger.write("unwrapped");
            return Result.ok(Result.<Void, Exception>err(error).unwrap());
        }
    }

    private static List<String> storedAfter(Exception error) {
        try (App app = App.start(Ledger.Managed.class, Logins.class)) {
            Logins logins = app.bean(Logins.class);
            Ledger ledger = app.bean(Ledger.class);
            assertThat(List.of(
                            logins.returned(ledger, error),
                            logins.early(ledger, error),
                            logins.unwrapped(ledger, error)))
                    .containsOnly(Result.err(error));
            return ledger.stored();
        }
    }

    @Test
    void aNamedExceptionCommits() {
        assertThat(storedAfter(new FailedLoginException())).containsExactly("returned", "early", "unwrapped");
    }

    @Test
    void anyOtherRollsBackEvenIfItIsChecked() {
        assertThat(storedAfter(new IOException())).isEmpty();
    }
}
