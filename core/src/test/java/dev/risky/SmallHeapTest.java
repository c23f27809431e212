package dev.risky;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.concurrent.AsyncResult;
import dev.risky.concurrent.AsyncResults;
import dev.risky.process.Command;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** In a JVM of its own, since only a small heap shows what is kept. */
class SmallHeapTest {

    private static final int MANY = 10_000_000;

    private static Stream<Result<Integer, String>> results(int errAt) {
        return IntStream.range(0, MANY).mapToObj(n -> n == errAt ? Result.err("no") : Result.ok(n));
    }

    @SuppressWarnings("StreamToIterable") // It is read once.
    public static void main(String[] arguments) {
        System.out.println(results(0).collect(Results.toAll()));
        System.out.println(results(0).collect(Results.toGathered()));
        System.out.println(results(0).collect(Results.toFirstOk()));
        System.out.println(AsyncResults.traverse(
                        results(5)::iterator,
                        8,
                        (Result<Integer, String> result) -> AsyncResult.<Integer, String>of(result))
                .join());
        System.out.println(AsyncResults.traverse(
                        Collections.nCopies(MANY, 1), 8, n -> AsyncResult.<Integer, String>of(Result.ok(n)))
                .join()
                .map(List::size));
        System.out.println(Rules.<List<Integer>>of()
                .each("", list -> list, Rules.<Integer>of().check("", n -> n > 0, "Min", "is 0"))
                .validate(Collections.nCopies(MANY, 0))
                .mapErr(Failure::violationsOmitted));
    }

    @Test
    void tenMillionInputsFit() {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();

        assertThat(Command.of(
                                java,
                                "-Xmx256m",
                                "-cp",
                                System.getProperty("java.class.path"),
                                SmallHeapTest.class.getName())
                        .run()
                        .unwrap()
                        .stdout()
                        .lines())
                .containsExactly(
                        "Err[error=no]",
                        "Err[error=[no]]",
                        "Ok[value=1]",
                        "Err[error=no]",
                        "Ok[value=10000000]",
                        "Err[error=9999000]");
    }
}
