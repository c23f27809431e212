package dev.risky.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * Compares programs by letting them take short turns at the whole machine. The speed of shared cores drifts within
 * seconds, so programs that run one after the other do not meet the same machine.
 */
final class Turns implements AutoCloseable {
    private static final long TURN_MILLIS = 50;

    /** The time on the clock that its turns took, and the little that it printed. */
    record Run(double millis, String output) {}

    // The JDK cannot pause a process, and a shell's own kill starts no new one.
    private final Process shell = new ProcessBuilder("sh").start();
    private final Writer orders = shell.outputWriter(UTF_8);
    private final BufferedReader receipts = shell.inputReader(UTF_8);
    private final List<Process> started = new ArrayList<>();

    private Turns() throws IOException {}

    /** Describes the baseline's median, and the ratio of the other to it. Each goes first in half of the pairs. */
    static String compare(int pairs, List<String> baseline, List<String> other, ToDoubleFunction<Run> figure)
            throws IOException, InterruptedException {
        List<Double> baselines = new ArrayList<>();
        List<Double> ratios = new ArrayList<>();
        for (int pair = 0; pair < pairs; pair++) {
            int baselineAt = pair % 2;
            try (Turns turns = new Turns()) {
                List<Run> runs = turns.run(baselineAt == 0 ? List.of(baseline, other) : List.of(other, baseline));
                double base = figure.applyAsDouble(runs.get(baselineAt));
                baselines.add(base);
                ratios.add(figure.applyAsDouble(runs.get(1 - baselineAt)) / base);
            }
        }
        List<Double> sorted = ratios.stream().sorted().toList();
        return "baseline %,6.0f ms, ratio %.3f (middle half %.3f to %.3f)"
                .formatted(
                        Apps.median(baselines), Apps.median(ratios), sorted.get(pairs / 4), sorted.get(pairs * 3 / 4));
    }

    private List<Run> run(List<List<String>> commands) throws IOException, InterruptedException {
        long[] nanos = new long[commands.size()];
        do {
            for (int index = 0; index < commands.size(); index++) {
                nanos[index] += giveTurn(index, commands.get(index));
            }
        } while (started.stream().anyMatch(Process::isAlive));
        List<Run> runs = new ArrayList<>();
        for (int index = 0; index < commands.size(); index++) {
            String output = new String(started.get(index).getInputStream().readAllBytes(), UTF_8);
            if (started.get(index).exitValue() != 0) {
                throw new IllegalStateException(commands.get(index).get(0) + " failed: " + output);
            }
            runs.add(new Run(nanos[index] / 1e6, output));
        }
        return runs;
    }

    private long giveTurn(int index, List<String> command) throws IOException, InterruptedException {
        if (index == started.size()) {
            started.add(
                    new ProcessBuilder(command).redirectError(Redirect.INHERIT).start());
        }
        Process process = started.get(index);
        if (!process.isAlive()) {
            return 0;
        }
        long start = System.nanoTime();
        signal("CONT", process);
        if (!process.waitFor(TURN_MILLIS, MILLISECONDS)) {
            signal("STOP", process);
        }
        return System.nanoTime() - start;
    }

    private void signal(String name, Process process) throws IOException {
        orders.write("kill -s " + name + " " + process.pid() + "; echo\n");
        orders.flush();
        receipts.readLine();
    }

    @Override
    public void close() {
        started.forEach(Process::destroyForcibly);
        shell.destroy();
    }
}
