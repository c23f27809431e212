package dev.risky.spring.metrics;

import dev.risky.spring.SafeLog;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Caps the values of one tag that start-up could not foresee. */
final class TagLimit {

    static final String OVERFLOW = "other";

    private static final SafeLog log = SafeLog.of(TagLimit.class);

    private final String tag;
    private final int limit;
    private final Set<String> admitted = ConcurrentHashMap.newKeySet();
    private int unforeseen;
    private volatile boolean full;

    TagLimit(String tag, int limit) {
        this.tag = tag;
        this.limit = limit;
    }

    /** Lets a declared value in, outside the cap: there are only as many of those as the code has. */
    void foresee(String value) {
        admitted.add(value);
    }

    /** The value, or {@link #OVERFLOW} when it is one too many. */
    String admit(String value) {
        if (admitted.contains(value)) {
            return value;
        }
        return full ? OVERFLOW : admitNew(value);
    }

    private synchronized String admitNew(String value) {
        if (unforeseen < limit && admitted.add(value)) {
            unforeseen++;
        }
        if (admitted.contains(value)) {
            return value;
        }
        if (!full) {
            full = true;
            log.warn("The tag " + tag + " has reached " + limit + " values; further ones are counted as '" + OVERFLOW
                    + "'. Use constant codes, or raise risky.metrics.max-tag-values.");
        }
        return OVERFLOW;
    }
}
