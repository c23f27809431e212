package dev.risky.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryUsage;
import java.util.List;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;

/**
 * Runs each workload at its usual size and at ten times that, beside its twin. It fails if ten times the work costs over
 * 15 times as much, or if calls that have ended still hold memory.
 */
public final class Growth {

    private static final double MOST_GROWTH = 15;
    private static final long MOST_HELD_BYTES = 1_000_000;
    private static final int ROUNDS = 9;

    /** Does work of a given size, and tells the probe where that work starts and stops. */
    @FunctionalInterface
    interface Work {
        void run(int size, Probe probe) throws Exception;
    }

    /**
     * One row of the report.
     *
     * @param twin the same work without Risky's part in it
     * @param holdsNothing whether every call has ended by the time that the probe stops, so that nothing may be held
     */
    record Workload(String name, int size, Work work, Work twin, boolean holdsNothing) {}

    /** Reads the CPU time of the working thread, or else the heap that is in use. Reading the heap would add time. */
    static final class Probe {
        private final LongSupplier gauge;
        private volatile long reading;

        Probe(LongSupplier gauge) {
            this.gauge = gauge;
        }

        void start() {
            reading = gauge.getAsLong();
        }

        void stop() {
            long start = reading;
            reading = gauge.getAsLong() - start;
        }
    }

    private Growth() {}

    public static void main(String[] arguments) throws Exception {
        boolean sound = true;
        System.out.printf(
                "%-36s %8s %9s %9s %7s %9s %9s %9s%n",
                "Workload", "Size", "ms", "ms at 10x", "Growth", "Twin, 10x", "kB held", "Twin's kB");
        try (ConfigurableApplicationContext app = Apps.start(
                WebApplicationType.NONE, CallWorkloads.class, ReactiveWorkloads.class, KafkaWorkload.class)) {
            for (Workload workload : Stream.of(
                            app.getBean(CallWorkloads.class).all(),
                            app.getBean(ReactiveWorkloads.class).all(),
                            List.of(app.getBean(KafkaWorkload.class).batch()),
                            ErrorWorkloads.all())
                    .flatMap(List::stream)
                    .toList()) {
                sound &= report(workload);
            }
        }
        System.exit(sound ? 0 : 1);
    }

    private static boolean report(Workload workload) throws Exception {
        int large = workload.size() * 10;
        double atLarge = Double.MAX_VALUE;
        double atUsual = Double.MAX_VALUE;
        double ofTwin = Double.MAX_VALUE;
        // The least of several rounds counts, since the first ones also pay for compiling.
        for (int round = 0; round < ROUNDS; round++) {
            atUsual = Math.min(atUsual, millis(workload.work(), workload.size()));
            atLarge = Math.min(atLarge, millis(workload.work(), large));
            ofTwin = Math.min(ofTwin, millis(workload.twin(), large));
        }
        long held = read(workload.work(), large, Growth::usedHeap);
        boolean holds = atLarge <= MOST_GROWTH * atUsual && !(workload.holdsNothing() && held > MOST_HELD_BYTES);
        System.out.printf(
                "%-36s %,8d %9.2f %9.2f %7.1f %9.2f %,9d %,9d %s%n",
                workload.name(),
                workload.size(),
                atUsual,
                atLarge,
                atLarge / atUsual,
                ofTwin,
                held / 1000,
                read(workload.twin(), large, Growth::usedHeap) / 1000,
                holds ? "" : "FAILED");
        return holds;
    }

    private static double millis(Work work, int size) throws Exception {
        return read(work, size, ManagementFactory.getThreadMXBean()::getCurrentThreadCpuTime) / 1e6;
    }

    private static long read(Work work, int size, LongSupplier gauge) throws Exception {
        Probe probe = new Probe(gauge);
        work.run(size, probe);
        return probe.reading;
    }

    private static long usedHeap() {
        ManagementFactory.getMemoryMXBean().gc();
        return ManagementFactory.getMemoryPoolMXBeans().stream()
                .map(MemoryPoolMXBean::getCollectionUsage)
                .filter(Objects::nonNull)
                .mapToLong(MemoryUsage::getUsed)
                .sum();
    }
}
