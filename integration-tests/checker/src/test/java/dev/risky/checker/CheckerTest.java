package dev.risky.checker;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CheckerTest {
    private static final String CHECKER_NAME = "risky-checker|checker.target.classes";
    private static final String CHECKER = Javac.pathOf(CHECKER_NAME);
    private static final String LIBRARIES = Javac.pathOf("^(?!.*(lombok|error_prone_c))");
    private static final String DROPS = "class One { void run() { Parse.toInt(\"\"); } }";

    @TempDir
    Path folder;

    static List<Javac> compilers() throws IOException {
        return Javac.all();
    }

    @ParameterizedTest
    @MethodSource("compilers")
    void fromTheClassPathItWarnsOfJustTheMarkedLines(Javac javac) throws Exception {
        List<Path> samples = Javac.samples(folder, "Dropped", "Awaited", "Exits", "Shop");

        Javac.Outcome outcome = javac.run(samples, "-cp", LIBRARIES);

        assertThat(outcome.exitCode()).as(outcome.output()).isZero();
        assertThat(outcome.findings()).containsExactlyInAnyOrderElementsOf(Javac.marked(samples));
        assertThat(outcome.output())
                .doesNotContain("not checked")
                .contains(
                        "orReturn() may leave with PaymentError, but misfits() takes only OrderError. Convert it with mapErr, or give OrderError a @From variant for PaymentError.",
                        "may leave with Down, but throughLayers()");
    }

    @ParameterizedTest
    @MethodSource("compilers")
    void itStopsTheBuildAtJustTheLinesMarkedAsErrors(Javac javac) throws Exception {
        List<Path> samples = Javac.samples(folder, "SelfCalled", "Callbacks", "Declared", "Exits", "Shop");

        Javac.Outcome outcome = javac.run(samples, "-cp", LIBRARIES);

        assertThat(outcome.findings()).containsExactlyInAnyOrderElementsOf(Javac.marked(samples));
        assertThat(outcome.exitCode()).isOne();
        assertThat(outcome.output())
                .doesNotContain("not checked")
                .contains("leaves() can leave by orReturn()", "cannot tell that bean from a template made by hand");
        assertThat(outcome.output().lines().filter(line -> line.contains(": error: ")))
                .allMatch(line -> line.matches(".*\\[(risky:[a-z-]+)].*add @SuppressWarnings\\(\"\\1\"\\)\\."));
    }

    @ParameterizedTest
    @MethodSource("compilers")
    void aSuppressedErrorCompiles(Javac javac) throws Exception {
        List<Path> files = List.of(
                Javac.write(folder, "One", "@SuppressWarnings(\"risky\") class One { @Risky private void run() {} }"));

        assertThat(javac.run(files, "-cp", LIBRARIES, "-Werror").exitCode()).isZero();
    }

    @ParameterizedTest
    @MethodSource("compilers")
    void itReadsErrorTypesFromClassFiles(Javac javac) throws Exception {
        javac.run(Javac.samples(folder, "Shop"), "-cp", LIBRARIES);
        List<Path> samples = Javac.samples(folder, "Exits");

        assertThat(javac.run(samples, "-cp", LIBRARIES + File.pathSeparator + folder.resolve("classes"))
                        .findings())
                .containsExactlyInAnyOrderElementsOf(Javac.marked(samples));
    }

    @ParameterizedTest
    @MethodSource("compilers")
    void onTheProcessorPathItWorksBesideLombokAndErrorProne(Javac javac) throws Exception {
        List<Path> files = List.of(Javac.write(folder, "Both", """
@lombok.RequiredArgsConstructor @lombok.Builder class Both {
    @lombok.Getter @lombok.NonNull private final Result<String, Failure> last;

    @Risky @lombok.SneakyThrows public Result<String, Failure> run(Supplier<Result<String, String>> next) {
        lombok.val kept = getLast().orReturn();
        next.get(); // dropped
        return Result.ok(kept);
    }

    boolean same(Integer one, Integer other) { return one == other; }
}

@lombok.Value @Problem(status = 400, detail = "{sku}") class Sold { String sku; }
"""));
        Stream<String> opened = Stream.of(
                        "api", "code", "comp", "file", "main", "model", "parser", "processing", "tree", "util")
                .map(name -> "-J--add-opens=jdk.compiler/com.sun.tools.javac." + name + "=ALL-UNNAMED");

        Javac.Outcome outcome = javac.run(
                files,
                Stream.concat(
                                opened,
                                Stream.of(
                                        "-cp",
                                        Javac.pathOf("^(?!.*(" + CHECKER_NAME + "))"),
                                        "-processorpath",
                                        Javac.CLASS_PATH,
                                        "-XDcompilePolicy=simple",
                                        "--should-stop=ifError=FLOW",
                                        "-Xplugin:ErrorProne -XepDisableAllChecks -Xep:BoxedPrimitiveEquality:WARN"))
                        .toArray(String[]::new));

        assertThat(outcome.findings()).as(outcome.output()).isEqualTo(Javac.marked(files));
        assertThat(outcome.output()).contains("[BoxedPrimitiveEquality]").doesNotContain("not checked");
        assertThat(outcome.exitCode()).isZero();
    }

    @Test
    void oneOptionMakesWarningsErrors() throws Exception {
        List<Path> files = List.of(Javac.write(folder, "One", DROPS));

        assertThat(Javac.ofThisJdk()
                        .run(files, "-cp", LIBRARIES, "-Xplugin:Risky errors")
                        .output())
                .containsOnlyOnce("[risky:dropped]")
                .contains("1 error");
        assertThat(Javac.ofThisJdk()
                        .run(files, "-cp", LIBRARIES, "-Xplugin:Risky eror")
                        .output())
                .contains("its only option is 'errors'");
    }

    @ParameterizedTest
    @MethodSource("compilers")
    void brokenSourceGetsOnlyTheCompilersOwnErrors(Javac javac) throws Exception {
        List<Path> files = List.of(Javac.write(folder, "Broken", """
class Broken extends Absent {
    @Risky Result<String, Missing> run(Unknown other) { other.get().orReturn(); nothing(); Runnable r = other::x; return other.x(1); }
    @Risky Missing absent() { try { Parse.toInt("").mapErr(Missing::new).orReturn(); } catch (Gone gone) {} }
    @Catches(Gone.class) @Problem(status = NONE, detail = TEXT) record Lost(Gone gone) {}
    @From record Loop(Missing error) implements Loop {}
}
"""));

        assertThat(javac.run(files, "-cp", LIBRARIES, "-proc:none", "--should-stop=ifError=FLOW")
                        .output()
                        .lines()
                        .filter(line -> !line.contains("not checked")))
                .containsExactlyElementsOf(javac.run(
                                files,
                                "-cp",
                                Javac.pathOf("^(?!.*(" + CHECKER_NAME + "|lombok|error_prone_c))"),
                                "-proc:none",
                                "--should-stop=ifError=FLOW")
                        .output()
                        .lines()
                        .toList());
    }

    @Test
    void codeWithoutRiskyGetsNothing() throws Exception {
        Path file = Files.writeString(
                folder.resolve("Result.java"), "class Result { Result orReturn() { orReturn(); return this; } }");

        assertThat(List.of(CHECKER, LIBRARIES))
                .allSatisfy(path -> assertThat(Javac.ofThisJdk().run(List.of(file), "-cp", path))
                        .isEqualTo(new Javac.Outcome(0, "")));
    }
}
