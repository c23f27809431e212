package dev.risky.spring.report;

import dev.risky.spring.Causes;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Remembers which stack traces the log has had lately, so that an outage does not write the same one for each request. */
final class LoggedStacks {

    private static final int MOST_STACKS = 1000;
    private static final long REPEAT_AFTER_NANOS = TimeUnit.MINUTES.toNanos(1);

    private record Key(String origin, String code, @Nullable String exceptionClass, int frames) {}

    private record Logged(String errorId, long nanos) {}

    private final Map<Key, Logged> stacks = new LinkedHashMap<>(16, 0.75f, true);
    private final LongSupplier nanoClock;

    LoggedStacks(LongSupplier nanoClock) {
        this.nanoClock = nanoClock;
    }

    /** Returns the id of the recent entry that has this stack, or null if the given fault is to be that entry. */
    @Nullable
    String earlierEntry(Fault fault, Throwable thrown) {
        Key key = new Key(fault.origin(), fault.code(), fault.exceptionClass(), framesOf(thrown));
        synchronized (stacks) {
            long now = nanoClock.getAsLong();
            Logged earlier = stacks.get(key);
            if (earlier != null && now - earlier.nanos < REPEAT_AFTER_NANOS) {
                return earlier.errorId;
            }
            stacks.put(key, new Logged(fault.errorId(), now));
            if (stacks.size() > MOST_STACKS) {
                stacks.remove(stacks.keySet().iterator().next());
            }
            return null;
        }
    }

    /** Hashes the classes and frames of the exception, its causes and what they suppress. Messages take no part. */
    private static int framesOf(Throwable thrown) {
        return Causes.of(thrown)
                .flatMap(link -> Stream.concat(Stream.of(link), Stream.of(link.getSuppressed())))
                .map(link -> List.of(link.getClass().getName(), List.of(link.getStackTrace())))
                .toList()
                .hashCode();
    }
}
