package dev.risky.spring.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.spring.oracle.Run.Trace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.LongStream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Draws call trees, and runs each twice against a database and a cache: with Errs and Risky, and with exceptions and no
 * Risky. Apart from the {@link Differences}, both must leave the same rows and entries, and tell each caller the same.
 *
 * <p>Each seed draws its own beans and 2,500 trees. {@code -Doracle.seeds=40} runs 100,000.
 */
class TwinOracleTest {

    private static final int TREES_A_SET_UP = 500;

    static LongStream seeds() {
        return LongStream.rangeClosed(1, Integer.getInteger("oracle.seeds", 1));
    }

    @ParameterizedTest(name = "seed {0}")
    @MethodSource("seeds")
    void anErrDoesWhatItsExceptionDoes(long seed, @TempDir Path folder) throws IOException {
        Random random = new Random(seed);
        List<String> faults = new ArrayList<>();
        try (Program program = Program.draw(random, folder, UnaryOperator.identity())) {
            for (SetUp setUp : SetUp.ALL) {
                try (World withErrs = new World(program, setUp, false);
                        World twin = new World(program, setUp, true)) {
                    for (int tree = 0; tree < TREES_A_SET_UP; tree++) {
                        compare(Node.draw(program.methods(), random), withErrs, twin, faults);
                    }
                }
            }
        }
        assertThat(faults.stream().sorted(Comparator.comparing(String::length)).limit(3))
                .as("the shortest of %d trees that differ from their twins", faults.size())
                .isEmpty();
    }

    private static void compare(Node root, World withErrs, World twin, List<String> faults) {
        Trace actual = new ErrRun(withErrs).trace(root);
        ExceptionRun twinRun = new ExceptionRun(twin);
        Trace expected = twinRun.trace(root);
        for (String stale : twinRun.staleIn(root).toList()) {
            expected.cached().remove(stale);
            actual.cached()
                    .computeIfPresent(stale, (id, entry) -> Differences.mayOutliveRollback(entry) ? null : entry);
        }
        if (!actual.equals(expected)) {
            faults.add("\n%s%sErrs: %s\nTwin: %s\n".formatted(twin.setUp, root, actual, expected));
        }
    }
}
