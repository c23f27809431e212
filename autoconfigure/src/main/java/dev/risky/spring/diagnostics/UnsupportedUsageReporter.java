package dev.risky.spring.diagnostics;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.SmartLifecycle;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;

/**
 * Collects the usages that Risky cannot honour, and then stops start-up with one report of them all.
 *
 * <pre>{@code
 * Misuse misuse = new Misuse("its caller takes an Err for a success.", "End it with unwrap().");
 * reporter.refuse(UnsupportedUsage.of(Jobs.class, method, misuse, Set.of("Recurring")));
 * }</pre>
 *
 * <p>The report comes in the first lifecycle phase: every singleton has been checked by then, and no server, listener
 * or job has started. A later finding, such as for a client that is built at run time, is thrown at once.
 */
@Internal
public final class UnsupportedUsageReporter implements SmartLifecycle {

    public static final String BEAN_NAME = "riskyUnsupportedUsageReporter";

    private static final String ALLOW = "risky.allow";
    private static final Log log = LogFactory.getLog(UnsupportedUsageReporter.class);

    private final SingletonSupplier<Set<String>> allowed;
    private final Set<Misuse> advised = ConcurrentHashMap.newKeySet();

    /**
     * Maps each finding to the {@code risky.allow} entries that would accept it. Several methods can share a finding
     * about their error type.
     */
    private final Map<Misuse, Set<String>> refused = new LinkedHashMap<>();

    private final List<Runnable> lastChecks = new ArrayList<>();
    private boolean started;

    public UnsupportedUsageReporter(Environment environment) {
        this.allowed = SingletonSupplier.of(() -> Binder.get(environment)
                .bind(ALLOW, Bindable.setOf(String.class))
                .orElseGet(Set::of));
    }

    /** Refuses this usage, unless {@code risky.allow} accepts it. */
    public void refuse(UnsupportedUsage usage) {
        refuseAll(List.of(usage));
    }

    public synchronized void refuseAll(Collection<UnsupportedUsage> usages) {
        for (UnsupportedUsage usage : usages) {
            if (!usage.isAcceptedBy(allowed.obtain())) {
                refused.computeIfAbsent(usage.misuse(), misuse -> new TreeSet<>())
                        .add(usage.entry());
            }
        }
        if (started) {
            throwFindings();
        }
    }

    /** Runs a check just before the report, when every singleton has been created and initialised. */
    public synchronized void beforeReport(Runnable check) {
        lastChecks.add(check);
    }

    /** Logs a hint about a correct program as a warning. Each hint is logged only once. */
    public void advise(Misuse hint) {
        if (advised.add(hint)) {
            log.warn(hint);
        }
    }

    @Override
    public synchronized void start() {
        lastChecks.forEach(Runnable::run);
        lastChecks.clear();
        started = true;
        throwFindings();
    }

    private void throwFindings() {
        if (refused.isEmpty()) {
            return;
        }
        List<Misuse> findings = new ArrayList<>();
        refused.forEach((misuse, entries) -> findings.add(new Misuse(
                misuse.fault(),
                misuse.fix() + " To accept this as it is, add " + String.join(",", entries) + " to " + ALLOW + ".")));
        refused.clear();
        throw new MisuseException(findings);
    }

    @Override
    public void stop() {}

    /** There is nothing to stop, so the context need not wait for this bean when it closes. */
    @Override
    public boolean isRunning() {
        return false;
    }

    @Override
    public int getPhase() {
        return Integer.MIN_VALUE;
    }
}
