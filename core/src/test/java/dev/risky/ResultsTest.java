package dev.risky;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNullPointerException;

import dev.risky.concurrent.Retry;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class ResultsTest {
    private static final int MANY = 1_000_000;

    private static Result<Integer, String> signed(int n) {
        return n < 0 ? Result.err("e" + n) : Result.ok(n);
    }

    @Property(seed = "61", tries = 300)
    void listsAndParallelCollectorsKeepOrder(@ForAll List<Integer> numbers) {
        List<Result<Integer, String>> results =
                numbers.stream().map(ResultsTest::signed).toList();
        List<Integer> values = numbers.stream().filter(n -> n >= 0).toList();
        List<String> errors =
                numbers.stream().filter(n -> n < 0).map(n -> "e" + n).toList();

        assertThat(Results.all(results))
                .isEqualTo(results.parallelStream().collect(Results.toAll()))
                .isEqualTo(errors.isEmpty() ? Result.ok(values) : Result.err(errors.get(0)));
        assertThat(Results.gather(results))
                .isEqualTo(results.parallelStream().collect(Results.toGathered()))
                .isEqualTo(errors.isEmpty() ? Result.ok(values) : Result.err(errors));
        assertThat(Results.firstOk(results))
                .isEqualTo(results.parallelStream().collect(Results.toFirstOk()))
                .isEqualTo(values.isEmpty() ? Result.err(errors) : Result.ok(values.get(0)));
        assertThat(Results.partition(results))
                .isEqualTo(results.parallelStream().collect(Results.toPartition()))
                .isEqualTo(new Results.Partition<>(values, errors));
    }

    @Test
    void traverseStopsCallingAtTheFirstErr() {
        List<Integer> called = new ArrayList<>();
        Result<List<Integer>, String> result = Results.traverse(List.of(1, -2, 3), n -> {
            called.add(n);
            return signed(n);
        });
        assertThat(result).isEqualTo(Result.err("e-2"));
        assertThat(called).containsExactly(1, -2);
    }

    @Test
    void nullValuesAreKept() {
        List<Result<Void, String>> done = List.of(Result.ok(), Result.ok());
        assertThat(Results.all(done).unwrap()).hasSize(2).containsOnlyNulls();
        assertThat(Combine.all(done.get(0), signed(1), Arrays::<Object>asList))
                .isEqualTo(Result.ok(Arrays.asList(null, 1)));
    }

    @Test
    void aMillionElements() {
        List<Result<Integer, String>> oks =
                IntStream.range(0, MANY).mapToObj(ResultsTest::signed).toList();
        assertThat(Results.all(oks).unwrap()).hasSize(MANY);
        assertThat(oks.stream().collect(Results.toGathered()).unwrap()).hasSize(MANY);
        assertThat(Results.firstOk(oks.stream().map(Result::swap).toList()).unwrapErr())
                .hasSize(MANY);
    }

    @Test
    void aMillionStepsNestedEitherWay() {
        Pipeline<Integer, Integer, String> step = Pipeline.of(n -> signed(n + 1));
        Pipeline<Integer, Integer, String> appended = step;
        Pipeline<Integer, Integer, String> prepended = step;
        for (int i = 1; i < MANY; i++) {
            appended = appended.andThen(step);
            prepended = step.andThen(prepended);
        }
        assertThat(appended.andThen(prepended).run(0)).isEqualTo(Result.ok(2 * MANY));
        assertThat(appended.run(-5)).isEqualTo(Result.err("e-4"));
    }

    @Property(seed = "62", tries = 200)
    void combiningAgreesWithTheListAtEveryArity(@ForAll @net.jqwik.api.constraints.Size(5) List<Integer> numbers) {
        List<Result<Integer, String>> r =
                numbers.stream().map(ResultsTest::signed).toList();
        List<Result<List<Integer>, String>> all = List.of(
                Combine.all(r.get(0), r.get(1), List::of),
                Combine.all(r.get(0), r.get(1), r.get(2), List::of),
                Combine.all(r.get(0), r.get(1), r.get(2), r.get(3), List::of),
                Combine.all(r.get(0), r.get(1), r.get(2), r.get(3), r.get(4), List::of));
        List<Result<List<Integer>, List<String>>> gathered = List.of(
                Combine.gather(r.get(0), r.get(1), List::of),
                Combine.gather(r.get(0), r.get(1), r.get(2), List::of),
                Combine.gather(r.get(0), r.get(1), r.get(2), r.get(3), List::of),
                Combine.gather(r.get(0), r.get(1), r.get(2), r.get(3), r.get(4), List::of));
        for (int arity = 2; arity <= 5; arity++) {
            assertThat(all.get(arity - 2)).isEqualTo(Results.all(r.subList(0, arity)));
            assertThat(gathered.get(arity - 2)).isEqualTo(Results.gather(r.subList(0, arity)));
        }
    }

    @Test
    void theManualsExamples() {
        record Stay(LocalDate arrival, int nights) {}

        Result<List<Integer>, Failure> numbers = Results.traverse(List.of("1", "2", "3"), Parse::toInt);
        Result<Stay, List<Failure>> stay = Combine.gather(Parse.toDate("2026-01-31"), Parse.toInt("2"), Stay::new);

        Pipeline<String, Duration, Failure> nights = Pipeline.<String, Integer, Failure>of(Parse::toInt)
                .andThen(n -> n > 0 ? Result.ok(n) : Result.err(Failure.invalid("Stay at least one night")))
                .map(n -> Duration.ofDays(n));

        Result<String, Failure> text = Result.attempt(() -> Files.readString(Path.of("menu.txt")), Failure::unexpected);

        assertThat(numbers).isEqualTo(Result.ok(List.of(1, 2, 3)));
        assertThat(stay).isEqualTo(Result.ok(new Stay(LocalDate.of(2026, 1, 31), 2)));
        assertThat(nights.run("0")).isEqualTo(Result.err(Failure.invalid("Stay at least one night")));
        assertThat(text.unwrapErr().cause()).containsInstanceOf(NoSuchFileException.class);
    }

    @Test
    void aNullInPlaceOfAResultIsNamedWithItsFix() {
        Result<Integer, String> absent = null;
        List<Result<Integer, String>> holed = Arrays.asList(absent, signed(1));
        List<ThrowingCallable> uses = List.of(
                () -> Results.all(holed).unwrap(),
                () -> Results.gather(holed).unwrap(),
                () -> Results.firstOk(holed).unwrap(),
                () -> Results.traverse(List.of(1), n -> absent).unwrap(),
                () -> Combine.all(signed(1), absent, Integer::sum).unwrap(),
                () -> Combine.all(signed(-1), absent, Integer::sum).unwrapErr(),
                () -> Combine.gather(signed(1), absent, Integer::sum).unwrap(),
                () -> Pipeline.<Integer, Integer, String>of(n -> absent).run(1).unwrap(),
                () -> Result.<Integer, String>scope(scope -> scope.get(absent)).unwrap(),
                () -> Retry.<String>when(error -> true)
                        .tries(1)
                        .run(() -> absent)
                        .unwrap());
        uses.forEach(use ->
                assertThatNullPointerException().isThrownBy(use).withMessageContaining("Use Result.ok or Result.err"));
    }

    @Test
    void aCollectorAgreesWithItsMethodInParallelToo() {
        Random random = new Random(17);
        for (int round = 0; round < 300; round++) {
            int share = 1 + random.nextInt(40);
            boolean flips = random.nextBoolean();
            List<Result<Integer, String>> all = random.ints(random.nextInt(40), 0, 1000)
                    .<Result<Integer, String>>mapToObj(
                            n -> (n % share == 0) == flips ? Result.ok(n) : Result.err("e" + n))
                    .toList();

            assertThat(all.parallelStream().collect(Results.toAll())).isEqualTo(Results.all(all));
            assertThat(all.parallelStream().collect(Results.toFirstOk())).isEqualTo(Results.firstOk(all));
            assertThat(all.parallelStream().collect(Results.toGathered())).isEqualTo(Results.gather(all));
            assertThat(all.parallelStream().collect(Results.toPartition())).isEqualTo(Results.partition(all));
        }
    }
}
