package dev.risky.spring.metrics;

import dev.risky.spring.SafeLog;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Limits the number of values of one tag, counting only the values that were not known at start-up. */
final class TagLimit {

    static final String OVERFLOW = "other";

    private static final SafeLog log = SafeLog.of(TagLimit.class);

    private final String tag;
    private final int limit;
    private final Set<String> admitted = ConcurrentHashMap.newKeySet();
    private int undeclaredCount;
    private volatile boolean full;

    TagLimit(String tag, int limit) {
        this.tag = tag;
        this.limit = limit;
    }

    /** Admits a declared value without counting it towards the limit, because the source code bounds such values. */
    void preregister(String value) {
        admitted.add(value);
    }

    /** Returns the value, or {@link #OVERFLOW} if the value is new and the limit has been reached. */
    String admit(String value) {
        return admitted.contains(value) || (!full && tryAdmit(value)) ? value : OVERFLOW;
    }

    private synchronized boolean tryAdmit(String value) {
        if (undeclaredCount < limit && admitted.add(value)) {
            undeclaredCount++;
        }
        if (!admitted.contains(value) && !full) {
            full = true;
            log.warn("The tag " + tag + " has reached " + limit + " values; further ones are counted as '" + OVERFLOW
                    + "'. Use constant codes, or raise risky.metrics.max-tag-values.");
        }
        return admitted.contains(value);
    }
}
