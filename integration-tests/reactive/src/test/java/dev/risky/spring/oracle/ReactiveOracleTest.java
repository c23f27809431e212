package dev.risky.spring.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.spring.Postgres;
import dev.risky.spring.oracle.ReactiveRun.Trace;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The oracle of the blocking guarantees, on Monos and R2DBC. {@code -Doracle.trees} sets how many trees each database gets. */
class ReactiveOracleTest {

    private static Program program;

    @BeforeAll
    static void draw(@TempDir Path folder) throws IOException {
        program = Program.draw(new Random(1), folder, Declaration::reactive);
    }

    @AfterAll
    static void close() throws IOException {
        program.close();
    }

    @Test
    void anErrDoesWhatItsExceptionDoesOnH2() {
        compareOn("r2dbc:pool:h2:mem:///oracle?options=DB_CLOSE_DELAY=-1", 2, 600);
    }

    @Test
    void anErrDoesWhatItsExceptionDoesOnPostgres() throws IOException {
        try (Postgres postgres = new Postgres()) {
            compareOn(postgres.url("r2dbc:pool"), 3, 300);
        }
    }

    private static void compareOn(String url, long seed, int trees) {
        Random random = new Random(seed);
        List<String> faults = new ArrayList<>();
        try (ReactiveWorld withErrs = new ReactiveWorld(program, url, false);
                ReactiveWorld twin = new ReactiveWorld(program, url, true)) {
            for (int tree = 0; tree < Integer.getInteger("oracle.trees", trees); tree++) {
                Node root = Node.draw(program.methods(), random);
                Trace actual = new ReactiveErrRun(withErrs).trace(root);
                ReactiveExceptionRun twinRun = new ReactiveExceptionRun(twin);
                Trace expected = twinRun.trace(root);
                for (String stale : twinRun.staleIn(root)) {
                    expected.cached().remove(stale);
                    actual.cached()
                            .computeIfPresent(
                                    stale, (id, entry) -> Differences.mayOutliveRollback(entry) ? null : entry);
                }
                if (!actual.equals(expected)) {
                    faults.add("%sErrs: %s\nTwin: %s\n".formatted(root, actual, expected));
                }
            }
        }
        assertThat(faults.stream().sorted(Comparator.comparing(String::length)).limit(3))
                .as("the shortest of %d trees that differ from their twins", faults.size())
                .isEmpty();
    }
}
