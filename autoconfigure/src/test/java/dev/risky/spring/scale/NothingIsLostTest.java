package dev.risky.spring.scale;

import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import dev.risky.Call;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.Tap;
import dev.risky.annotation.HappyPath;
import dev.risky.spring.App;
import dev.risky.spring.Logged;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.transaction.support.TransactionTemplate;

class NothingIsLostTest {

    private static final List<String> SEEN = new CopyOnWriteArrayList<>();

    @RegisterExtension
    final Logged errors = new Logged("dev.risky", Level.ERROR);

    @BeforeEach
    void clear() {
        SEEN.clear();
    }

    static class Receipt implements Tap<String>, DisposableBean {
        @Override
        public void accept(String order, Call call) {
            SEEN.add("receipt " + order);
        }

        @Override
        public void destroy() {
            SEEN.add("closed");
        }
    }

    static class Overflowing implements Tap<String> {
        @Override
        public void accept(String order, Call call) {
            throw new StackOverflowError();
        }
    }

    static class Orders {
        @HappyPath(Receipt.class)
        public Result<String, Failure> place(String order) {
            return Result.ok(order);
        }

        @HappyPath(Overflowing.class)
        @HappyPath(Receipt.class)
        public Result<String, Failure> placeWithBrokenTap(String order) {
            return Result.ok(order);
        }
    }

    record Flusher(Orders orders) implements DisposableBean {
        @Override
        public void destroy() {
            SEEN.add(orders.place("last").unwrap());
        }
    }

    @Test
    void aTapIsClosedAfterTheBeansThatNameIt() {
        App.start(Orders.class, Flusher.class, Receipt.class, Overflowing.class).close();

        assertThat(SEEN).containsExactly("receipt last", "last", "closed");
    }

    @Test
    void whateverAWaitingTapThrowsIsLoggedAndTheNextTapRuns() {
        try (App app = App.start(Orders.class, Receipt.class, Overflowing.class, "test.with=database")) {
            errors.beforeEach(null);
            app.bean(TransactionTemplate.class)
                    .executeWithoutResult(status -> SEEN.add(
                            app.bean(Orders.class).placeWithBrokenTap("one").unwrap()));

            assertThat(SEEN).containsExactly("one", "receipt one");
            assertThat(errors.messages()).singleElement().asString().contains("Overflowing");
        }
    }
}
