package dev.risky.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.test.ErrorCoverage.Level;
import dev.risky.test.ErrorCoverage.MethodError;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ErrorCoverageTest {

    enum DoorError {
        LOCKED,
        JAMMED
    }

    static class Doors {
        @Risky
        Result<Void, DoorError> open(boolean hasKey) {
            return hasKey ? Result.ok() : Result.err(DoorError.LOCKED);
        }
    }

    static class House {
        @Risky
        Result<Void, DoorError> enter(Doors doors) {
            return doors.open(true);
        }

        @Risky
        Result<Void, DoorError> leave() {
            return Result.ok();
        }
    }

    public static class Cases {
        @ErrorPathsTest(Doors.class)
        public void enters(Injection injection) {
            assertThat(RiskyProxy.of(new House())
                            .enter(RiskyProxy.of(new Doors()))
                            .isErr())
                    .isEqualTo(injection.isPresent());
        }
    }

    @TempDir
    Path folder;

    @Test
    void anErrorIsProducedInjectedOrNeverSeen() {
        assertThat(Launched.runsOf(Cases.class, "enters")).hasSize(3).noneMatch(run -> run.contains("FAILED"));
        ResultAssert.assertThat(RiskyProxy.of(new Doors()).open(false)).isErr();

        assertThat(new ErrorCoverageReport(ErrorCoverage.OF_THIS_JVM).json())
                .contains(
                        "\"open(boolean)\",\"errors\":{\"jammed\":\"injected\",\"locked\":\"produced\"}",
                        "\"enter(Doors)\",\"errors\":{\"jammed\":\"injected\",\"locked\":\"injected\"}",
                        "\"leave()\",\"errors\":{\"jammed\":\"never\",\"locked\":\"never\"}");
    }

    @Test
    void forksAddUpAndANewBuildReplacesThem() throws IOException {
        add("fork-1", "ATest", "locked");
        add("fork-2", "BTest", "jammed");
        assertThat(folder.resolve("error-coverage.json"))
                .content()
                .contains("{\"jammed\":\"produced\",\"locked\":\"produced\"}");

        add("next-build", "ATest", "jammed");
        assertThat(folder.resolve("error-coverage.json"))
                .content()
                .contains("{\"jammed\":\"produced\",\"locked\":\"never\"}");
    }

    @Test
    void aCodeStaysTextOnThePage() throws IOException {
        add("fork", "ATest", "<b> x");

        assertThat(folder.resolve("error-coverage.html")).content().contains("<b>&lt;b&gt; x</b> produced", "2 never");
    }

    private void add(String jvm, String testClass, String produced) throws IOException {
        ErrorCoverage coverage = new ErrorCoverage();
        List.of("locked", "jammed")
                .forEach(code -> coverage.add(new MethodError("a.Doors", "open()", code), Level.NEVER));
        coverage.add(new MethodError("a.Doors", "open()", produced), Level.PRODUCED);
        new ErrorCoverageDirectory(folder).add(jvm, Set.of(testClass), coverage);
    }
}
