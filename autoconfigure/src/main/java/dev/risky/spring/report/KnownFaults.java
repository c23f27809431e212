package dev.risky.spring.report;

import dev.risky.ErrException;
import dev.risky.Result;
import dev.risky.spring.Causes;
import dev.risky.spring.Internal;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.SafeLog;
import dev.risky.spring.WeakIdentityMap;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/**
 * Recognises a fault as it travels from method to method, by the identity of its Err, its error or its exception. All
 * three are held weakly. The state is static because an error may pass from one application context to another.
 */
@Internal
public final class KnownFaults {

    private static final SafeLog log = SafeLog.of(FaultWriter.LOGGER);
    private static final WeakIdentityMap<Entry> ENTRIES = new WeakIdentityMap<>();

    /**
     * Holds what is known of one fault.
     *
     * @param origin the first {@code @Risky} method that gave it
     * @param remoteErrorId the id under which another service has logged it
     * @param logged its entry in the log, or null if it has none yet
     * @param hasLeft whether it has left the application
     */
    record Entry(
            @Nullable String origin,
            @Nullable String remoteErrorId,
            @Nullable Fault logged,
            AtomicBoolean hasLeft) {

        static Entry of(@Nullable String origin, @Nullable String remoteErrorId, @Nullable Fault logged) {
            return new Entry(origin, remoteErrorId, logged, new AtomicBoolean());
        }
    }

    private KnownFaults() {}

    /** Keeps another service's {@code errorId} for the Err that its response became, or for the response's exception. */
    public static void noteRemoteId(Object errOrException, String remoteErrorId) {
        ENTRIES.put(errOrException, Entry.of(null, remoteErrorId, null));
    }

    /** Returns the Err for an early return whose error has been converted to the given error, as the same fault. */
    public static Result.Err<?, ?> passedOn(ErrException early, Object error) {
        for (Throwable ofClose : early.getSuppressed()) {
            log.error("A resource failed to close while orReturn() left its method; the caller gets the Err.", ofClose);
        }
        if (error == early.error()) {
            return early.err();
        }
        Result.Err<?, ?> err = new Result.Err<>(error);
        Entry entry = ENTRIES.get(early.err());
        if (entry != null) {
            ENTRIES.put(err, entry);
        }
        return err;
    }

    /**
     * Finds the fault that an Err, an error or an exception holds. A library may throw one exception instance for every
     * failure, so an exception alone stands for its fault only until that fault has left the application.
     */
    static @Nullable Entry find(Object start) {
        for (Object part : ErrorOrigins.of(start)) {
            Entry entry = ENTRIES.get(part);
            if (entry != null && !(isPlainException(part) && entry.hasLeft.get())) {
                return entry;
            }
        }
        return null;
    }

    /**
     * Finds the fault that a thrown exception passes on. Only an Err can do that. Any other exception is a new fault even
     * if it is known, since two calls may throw one instance at the same time, and so keeps only a remote id.
     */
    static @Nullable Entry findThrown(Throwable thrown) {
        Entry found = find(thrown);
        boolean carriesErr = Causes.of(thrown)
                .anyMatch(link -> link instanceof ErrException carrier
                        && (!(carrier.error() instanceof Throwable) || ENTRIES.get(carrier.err()) != null));
        return found == null || carriesErr ? found : Entry.of(null, found.remoteErrorId, null);
    }

    /** Lets each of these objects stand for the fault, except for a constant, which many faults share. */
    static void remember(Entry entry, @Nullable Object... holders) {
        for (Object holder : holders) {
            if (holder != null && !(holder instanceof Enum<?>) && KotlinTypes.instanceOf(holder.getClass()) == null) {
                ENTRIES.put(holder, entry);
            }
        }
    }

    static boolean isKnown(Object holder) {
        return ENTRIES.get(holder) != null;
    }

    static void forget(Object holder) {
        ENTRIES.remove(holder);
    }

    private static boolean isPlainException(Object part) {
        return part instanceof Throwable && !(part instanceof ErrException);
    }
}
