package dev.risky.spring.transaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.support.TransactionTemplate;

@SuppressWarnings("risky:commits") // The checker cannot tell that the template is the bean.
class TemplateBeanTest {

    private static final Result<String, Failure> NO = Result.err(Failure.conflict("no"));

    private final App app = App.start(Ledger.Unmanaged.class);
    private final Ledger ledger = app.bean(Ledger.class);
    private final TransactionTemplate template = app.bean(TransactionTemplate.class);

    @AfterEach
    void stop() {
        app.close();
    }

    private <T> T writeAndGive(T value) {
        return template.execute(status -> {
            ledger.write("row");
            return value;
        });
    }

    static Stream<Object> errs() {
        return Stream.of(NO, Optional.of(NO), CompletableFuture.completedFuture(NO));
    }

    @ParameterizedTest
    @MethodSource("errs")
    void anErrRollsBackAndTheCallerGetsIt(Object err) {
        assertThat(writeAndGive(err)).isSameAs(err);
        assertThat(ledger.stored()).isEmpty();
    }

    @Test
    void anyOtherValueCommits() {
        Stream.of(Result.ok("done"), "plain", null, List.of(NO))
                .forEach(value -> assertThat(writeAndGive(value)).isSameAs(value));
        assertThat(ledger.stored()).hasSize(4);
    }

    @Test
    void anOkAroundAJoinedErrIsRefusedByName() {
        assertThatThrownBy(() -> template.execute(status -> writeAndGive(NO).recover(error -> "ignored")))
                .isInstanceOf(UnexpectedRollbackException.class)
                .hasMessageContaining("the transaction template in TemplateBeanTest joined");
        assertThat(ledger.stored()).isEmpty();
    }

    @Test
    void transactionsExecuteTakesTheBeanToo() {
        assertThat(Transactions.execute(template, status -> {
                    ledger.write("row");
                    return NO;
                }))
                .isSameAs(NO);
        assertThat(ledger.stored()).isEmpty();
    }
}
