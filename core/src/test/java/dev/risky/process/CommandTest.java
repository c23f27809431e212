package dev.risky.process;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.Result;
import dev.risky.concurrent.AsyncResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@EnabledOnOs(OS.LINUX)
@Timeout(120)
class CommandTest {
    /** Prints the ids of a child, an orphan and itself, then hangs. */
    private static final Command FAMILY = Command.shell("sleep 600 & echo $!; (sleep 600 & echo $!); echo $$; wait");

    /** A zombie has ended too: it only waits for an init process that a container may lack. */
    private static boolean runs(String pid) {
        return Result.attempt(() -> Files.readString(Path.of("/proc", pid, "cmdline")))
                .isOkAnd(line -> !line.isEmpty());
    }

    @Test
    void argumentsStayText(@TempDir Path folder) {
        assertThat(Command.of("printf", "%s|", "a b", "$HOME", "*", "; touch x", "")
                        .withDirectory(folder)
                        .run()
                        .unwrap()
                        .stdout())
                .isEqualTo("a b|$HOME|*|; touch x||");
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anArgumentIsNeverMangled() {
        Result<Output, CommandError> result =
                Command.of("printf", "%s", "größe").run();
        assertThat(result.<String>match(Output::stdout, Object::toString)).containsAnyOf("größe", "UTF-8 locale");
    }

    @Test
    void directoryEnvironmentAndInputArrive(@TempDir Path folder) throws IOException {
        Output output = Command.shell("pwd; echo \"$GREETING\" >&2; cat")
                .withDirectory(folder)
                .withEnvironment("GREETING", "hello")
                .withInput("größe")
                .run()
                .unwrap();
        assertThat(output.stdout()).isEqualTo(folder.toRealPath() + "\ngröße");
        assertThat(output.stderr()).isEqualTo("hello\n");
        assertThat(output.duration()).isPositive();
        assertThat(Command.of("cat").run().unwrap().stdout()).isEmpty();
        assertThat(Command.of("printf", "\\351")
                        .withCharset(ISO_8859_1)
                        .run()
                        .unwrap()
                        .stdout())
                .isEqualTo("é");
    }

    @Test
    void eachWayToFailHasItsType() {
        assertThat(Command.of("no-such-program").run().unwrapErr()).isInstanceOf(CommandError.NotStarted.class);
        assertThat(Command.of("true")
                        .withDirectory(Path.of("no-such-folder"))
                        .run()
                        .unwrapErr())
                .isInstanceOf(CommandError.NotStarted.class);
        assertThat(Command.shell("echo bad >&2; exit 3").run().unwrapErr())
                .isInstanceOfSatisfying(
                        CommandError.NonZeroExit.class,
                        exit -> assertThat(exit.output())
                                .extracting(Output::exitCode, Output::stderr)
                                .containsExactly(3, "bad\n"));
        assertThat(Command.of("yes").withOutputLimit(5).run().unwrapErr())
                .isInstanceOfSatisfying(
                        CommandError.TooMuchOutput.class,
                        much -> assertThat(much.output().stdout()).isEqualTo("y\ny\ny"));
        assertThat(Command.of("printf", "12345").withOutputLimit(5).run().isOk())
                .isTrue();
    }

    @Test
    void fullPipesNeverDeadlock() {
        String input = "ä€".repeat(600_000);
        Output output = Command.shell("head -c 2000000 /dev/zero >&2; cat")
                .withInput(input)
                .run()
                .unwrap();
        assertThat(output.stdout().equals(input)).isTrue();
        assertThat(output.stderr()).hasSize(2_000_000);
        assertThat(Command.of("true").withInput(input).run().isOk()).isTrue();
    }

    @Test
    void linesAreShownWhileTheProgramRuns(@TempDir Path folder) {
        List<String> lines = new ArrayList<>();
        Result<Output, CommandError> result = Command.shell(
                        "printf 'a\\r\\n\\n'; until [ -e seen ]; do sleep 0.01; done; printf z >&2")
                .withDirectory(folder)
                .onStdout(line -> {
                    lines.add(line);
                    Result.attempt(() -> Files.writeString(folder.resolve("seen"), ""))
                            .unwrap();
                })
                .onStderr(lines::add)
                .run();
        assertThat(result.isOk()).isTrue();
        assertThat(lines).containsExactly("a", "", "z");
    }

    @Test
    void aTimeOutEndsTheWholeFamilyAndItsThread() throws InterruptedException {
        CommandError error = FAMILY.withInput("x".repeat(1_000_000))
                .withTimeout(Duration.ofSeconds(2))
                .run()
                .unwrapErr();
        assertThat(((CommandError.TimedOut) error).output().stdout().lines())
                .hasSize(3)
                .noneMatch(CommandTest::runs);
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (thread.getName().startsWith("risky-stdin")) {
                thread.join();
            }
        }
    }

    @Test
    void aCancelEndsTheWholeFamily() throws InterruptedException {
        ExecutorService pool = Executors.newSingleThreadExecutor();
        BlockingQueue<String> ids = new LinkedBlockingQueue<>();
        AsyncResult<Output, CommandError> running = AsyncResult.supply(pool, FAMILY.onStdout(ids::add)::run);
        List<String> family = List.of(ids.take(), ids.take(), ids.take());
        running.cancel(true);
        pool.shutdown();
        assertThat(pool.awaitTermination(60, SECONDS)).isTrue();
        assertThat(family).noneMatch(CommandTest::runs);
    }

    @Test
    void anInterruptOrAThrowingListenerEndsItToo() {
        CommandError error =
                FAMILY.onStdout(id -> Thread.currentThread().interrupt()).run().unwrapErr();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(((CommandError.Interrupted) error).output().stdout().lines())
                .isNotEmpty()
                .noneMatch(CommandTest::runs);

        Command throwing = FAMILY.onStdout(id -> {
            throw new IllegalStateException(id);
        });
        assertThatThrownBy(throwing::run)
                .isInstanceOf(IllegalStateException.class)
                .matches(thrown -> !runs(thrown.getMessage()));
    }

    @Test
    void whatAChildWritesAfterTheProgramHasEndedIsKept() {
        assertThat(IntStream.range(0, 40)
                        .parallel()
                        .mapToObj(run -> Command.shell("(sleep 0.01; echo out; echo err >&2) &")
                                .withGrace(Duration.ofMinutes(1))
                                .run()
                                .unwrap()))
                .allMatch(output ->
                        output.stdout().equals("out\n") && output.stderr().equals("err\n") && !output.wasCut());
    }

    @Test
    void outputThatAChildKeepsOpenIsSaidToBeCut() {
        Output output = Command.shell("sleep 600 & echo $!").run().unwrap();

        assertThat(output.wasCut()).isTrue();
        assertThat(ProcessHandle.of(Long.parseLong(output.stdout().strip()))
                        .orElseThrow()
                        .destroy())
                .as("it was left running")
                .isTrue();
    }

    @Test
    void aStopIsPoliteFirstAndAKillAfterTheGrace() {
        Consumer<String> stop = ready -> Thread.currentThread().interrupt();
        String waits = "; echo ready; while :; do sleep 0.05; done";

        CommandError polite = Command.shell("trap 'echo saved; exit 3' TERM" + waits)
                .withGrace(Duration.ofDays(1))
                .onStdout(stop)
                .run()
                .unwrapErr();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(((CommandError.Interrupted) polite).output())
                .extracting(Output::exitCode, Output::stdout)
                .containsExactly(3, "ready\nsaved\n");

        CommandError deaf =
                Command.shell("trap '' TERM" + waits).onStdout(stop).run().unwrapErr();
        assertThat(Thread.interrupted()).isTrue();
        assertThat(((CommandError.Interrupted) deaf).output().exitCode()).isEqualTo(128 + 9);
    }

    @Test
    void noListenerHoldsUpATimeOut() {
        List<Consumer<String>> listeners = List.of(
                id -> LockSupport.parkNanos(SECONDS.toNanos(1)),
                id -> Result.attempt(new LinkedBlockingQueue<>()::take).unwrap(),
                id -> {
                    while (runs(id)) {
                        Thread.onSpinWait();
                    }
                });

        for (Consumer<String> listener : listeners) {
            assertThat(Command.shell("yes $$")
                            .withTimeout(Duration.ofMillis(300))
                            .withOutputLimit(1 << 30)
                            .onStdout(listener)
                            .run()
                            .unwrapErr())
                    .isInstanceOf(CommandError.TimedOut.class);
            assertThat(Thread.interrupted()).isFalse();
        }
    }

    @Test
    void anInterruptedThreadOrInputThatCannotBeEncodedStartsNothing(@TempDir Path folder) {
        Command touch = Command.of("touch", "started").withDirectory(folder);

        Thread.currentThread().interrupt();
        assertThat(touch.run().unwrapErr()).isInstanceOf(CommandError.Interrupted.class);
        assertThat(Thread.interrupted()).isTrue();
        assertThat(touch.withCharset(ISO_8859_1).withInput("5 €").run().unwrapErr())
                .asString()
                .contains("NotStarted", "cannot encode");
        assertThat(touch.withInput("\ud800").run().unwrapErr()).isInstanceOf(CommandError.NotStarted.class);
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void underStressNoOutputIsLost() {
        assertThat(new Random(69)
                        .ints(80, 0, 300_000)
                        .parallel()
                        .filter(size -> Command.of("head", "-c", "" + size, "/dev/zero")
                                        .run()
                                        .unwrap()
                                        .stdout()
                                        .length()
                                != size))
                .isEmpty();
    }

    @Test
    void theManualsExample() {
        Result<String, CommandError> sorted = Command.of("sort", "--reverse")
                .withInput("a\nb\n")
                .withTimeout(Duration.ofSeconds(30))
                .onStderr(System.err::println)
                .run()
                .map(Output::stdout);
        assertThat(sorted).isEqualTo(Result.ok("b\na\n"));
    }

    @Test
    void aNullArgumentIsNamed() {
        assertThatThrownBy(() -> Command.of("echo", "a", null)).hasMessageContaining("index 2");
    }
}
