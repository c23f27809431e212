package dev.risky.spring.actuate;

import dev.risky.spring.SafeLog;
import dev.risky.spring.metrics.RequestCounts.Ended;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.SmartLifecycle;
import org.springframework.scheduling.concurrent.CustomizableThreadFactory;

/** Keeps how the requests of the last two hours ended, in steps of ten seconds, whether or not anyone is watching. */
final class RequestHistory implements SmartLifecycle {

    static final int STEP_SECONDS = 10;
    static final int MOST_STEPS = 2 * 60 * 60 / STEP_SECONDS;

    private static final SafeLog log = SafeLog.of(RequestHistory.class);

    /**
     * Holds the requests that ended in one step.
     *
     * @param seconds the step's true length. The last step is still running, and a step is longer if the JVM was paused
     */
    record Step(String start, double seconds, long ok, long err, long fault) {}

    private final Supplier<Optional<Ended>> sinceLastRead;
    private final Deque<Step> steps = new ArrayDeque<>();
    private Instant start = Instant.now();
    private long startNanos = System.nanoTime();
    private Ended running = Ended.NONE;
    private @Nullable ScheduledExecutorService timer;

    RequestHistory(Supplier<Optional<Ended>> sinceLastRead) {
        this.sinceLastRead = sinceLastRead;
    }

    /** Returns the steps, the oldest first. There is none if the requests cannot be counted. */
    synchronized List<Step> steps() {
        return runningStep()
                .map(last -> Stream.concat(steps.stream(), Stream.of(last)).toList())
                .orElse(List.of());
    }

    synchronized void endStep() {
        runningStep().ifPresent(steps::addLast);
        if (steps.size() > MOST_STEPS) {
            steps.removeFirst();
        }
        beginStep();
    }

    private void beginStep() {
        start = Instant.now();
        startNanos = System.nanoTime();
        running = Ended.NONE;
    }

    private Optional<Step> runningStep() {
        return sinceLastRead.get().map(more -> {
            running = running.plus(more);
            double seconds = TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos) / 1000.0;
            return new Step(
                    start.truncatedTo(ChronoUnit.MILLIS).toString(),
                    seconds,
                    running.ok(),
                    running.err(),
                    running.fault());
        });
    }

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failure.
    public synchronized void start() {
        CustomizableThreadFactory threads = new CustomizableThreadFactory("risky-history-");
        threads.setDaemon(true);
        beginStep();
        timer = Executors.newSingleThreadScheduledExecutor(threads);
        timer.scheduleWithFixedDelay(
                () -> log.guard("sample the requests", this::endStep), STEP_SECONDS, STEP_SECONDS, TimeUnit.SECONDS);
    }

    @Override
    public synchronized void stop() {
        if (timer != null) {
            timer.shutdownNow();
            timer = null;
        }
    }

    @Override
    public synchronized boolean isRunning() {
        return timer != null;
    }
}
