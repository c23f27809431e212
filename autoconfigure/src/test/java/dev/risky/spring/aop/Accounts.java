package dev.risky.spring.aop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.HappyPath;
import dev.risky.annotation.Risky;
import dev.risky.spring.Ledger;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import org.springframework.context.ApplicationContext;
import org.springframework.transaction.annotation.Transactional;

/** A service, and what must hold for it however it is wired. */
public interface Accounts {

    Result<String, Failure> NO = Result.err(Failure.conflict("no"));

    Result<String, Failure> run(Callable<Result<String, Failure>> body) throws Exception;

    <T> T inTransaction(Callable<T> body) throws Exception;

    class Receipts implements Tap<String> {
        final List<String> sent = new CopyOnWriteArrayList<>();

        @Override
        public void accept(String value, Call call) {
            sent.add(value);
        }
    }

    @Transactional
    class Service implements Accounts, Serializable {
        private static final long serialVersionUID = 1L;

        @Override
        @Risky
        @HappyPath(Receipts.class)
        public Result<String, Failure> run(Callable<Result<String, Failure>> body) throws Exception {
            return body.call();
        }

        @Override
        public <T> T inTransaction(Callable<T> body) throws Exception {
            return body.call();
        }
    }

    static void assertGuarantees(Accounts accounts, ApplicationContext context) throws Exception {
        Ledger ledger = context.getBean(Ledger.class);
        List<String> receipts = context.getBean(Receipts.class).sent;
        int rowsBefore = ledger.stored().size();
        receipts.clear();

        assertThat(accounts.run(writing(ledger, () -> NO))).isSameAs(NO);
        assertThat(accounts.inTransaction(writing(ledger, () -> NO))).isSameAs(NO);
        assertThat(accounts.run(writing(ledger, () -> Result.ok(NO.orReturn()))))
                .isEqualTo(NO);
        assertThat(accounts.run(writing(ledger, () -> {
                            throw new IOException();
                        }))
                        .unwrapErr()
                        .cause())
                .containsInstanceOf(IOException.class);
        assertThat(ledger.stored()).hasSize(rowsBefore);

        assertThat(accounts.run(writing(ledger, () -> Result.ok("done")))).isEqualTo(Result.ok("done"));
        assertThat(ledger.stored()).hasSize(rowsBefore + 1);
        assertThat(receipts).containsExactly("done");
    }

    private static Callable<Result<String, Failure>> writing(Ledger ledger, Callable<Result<String, Failure>> then) {
        return () -> {
            ledger.write("row");
            return then.call();
        };
    }
}
