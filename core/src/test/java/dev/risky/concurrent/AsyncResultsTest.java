package dev.risky.concurrent;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Result;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AsyncResultsTest extends Threads {
    @Test
    void whatIsNoLongerNeededIsCancelled() {
        List<AsyncResult<Integer, String>> losers =
                Stream.generate(this::blocked).limit(5).toList();
        assertThat(AsyncResults.all(List.of(losers.get(0), err("no"), losers.get(1)))
                        .join())
                .isEqualTo(Result.err("no"));
        assertThat(AsyncResults.firstOk(List.of(err("no"), losers.get(2), ok(1)))
                        .join())
                .isEqualTo(Result.ok(1));
        assertThatThrownBy(
                        AsyncResults.all(List.of(losers.get(3), CompletableFuture.failedFuture(new IOException())))
                                ::join)
                .hasCauseInstanceOf(IOException.class);
        AsyncResults.map(List.of(4, 5), 1, losers::get).cancel(true);
        assertThat(losers).allMatch(Future::isCancelled);
    }

    @Test
    void errorsComeInTheOrderOfTheStages() {
        CompletableFuture<Result<Integer, String>> late = new CompletableFuture<>();
        AsyncResult<Integer, List<String>> first = AsyncResults.firstOk(List.of(late, err("b")));
        late.complete(Result.err("a"));
        assertThat(first.join()).isEqualTo(Result.err(List.of("a", "b")));
    }

    @Test
    void nothingToWaitFor() {
        assertThat(AsyncResults.all(List.of()).join()).isEqualTo(Result.ok(List.of()));
        assertThat(AsyncResults.firstOk(List.of()).join()).isEqualTo(Result.err(List.of()));
        assertThatThrownBy(() -> AsyncResults.map(List.of(1), 0, Threads::ok).join())
                .hasMessageContaining("1 or more");
    }

    @Test
    void traverseStartsNothingAfterAnErrOrAThrow() {
        List<Integer> started = new ArrayList<>();
        AsyncResult<List<Integer>, String> result = AsyncResults.traverse(List.of(1, 2, 3), 3, n -> {
            started.add(n);
            return n == 1 ? blocked() : err("no");
        });
        assertThat(result.join()).isEqualTo(Result.err("no"));
        assertThat(started).containsExactly(1, 2);
        assertThatThrownBy(AsyncResults.traverse(List.of(1, 0), 2, n -> n == 1 ? blocked() : ok(1 / n))::join)
                .hasCauseInstanceOf(ArithmeticException.class);
    }

    @Test
    void aMillionStepsThatEndAtOnce() {
        assertThat(AsyncResults.traverse(Collections.nCopies(1_000_000, 1), 4, Threads::ok)
                        .join()
                        .unwrap())
                .hasSize(1_000_000);
    }

    @Test
    void underStressTheLimitAndTheOrderHold() {
        Random random = new Random(65);
        for (int round = 0; round < 150; round++) {
            List<Integer> inputs =
                    random.ints(random.nextInt(60), 0, 100_000).boxed().toList();
            int limit = 1 + random.nextInt(6);
            Gauge gauge = new Gauge();
            Function<Integer, Result<Integer, String>> step = n -> n % 5 == 0 ? Result.err("e" + n) : Result.ok(n);
            assertThat(AsyncResults.<Integer, Integer, String>map(
                                    inputs, limit, n -> AsyncResult.supply(pool, () -> gauge.during(n, step.apply(n))))
                            .join())
                    .isEqualTo(inputs.stream().map(step).toList());
            assertThat(gauge.peak).hasValueLessThanOrEqualTo(limit);
        }
    }

    @Test
    void underStressNoLoserSurvives() {
        Random random = new Random(66);
        for (int round = 0; round < 1000; round++) {
            int failing = random.nextInt(6);
            AsyncResult<List<Integer>, String> result = AsyncResults.traverse(
                    List.of(0, 1, 2, 3, 4, 5),
                    6,
                    n -> AsyncResult.supply(pool, () -> n == failing ? Result.err("no") : forever()));
            assertThat(result.join()).isEqualTo(Result.err("no"));
        }
    }
}
