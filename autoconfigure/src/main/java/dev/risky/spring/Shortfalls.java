package dev.risky.spring;

import dev.risky.spring.MisuseException.Misuse;
import java.util.Collection;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.core.env.PropertyResolver;

/** Says what Risky cannot honour in a program that can still run: once as a warning, or under strictness as a failure. */
@Internal
public final class Shortfalls {

    private static final Log log = LogFactory.getLog(Shortfalls.class);

    private final PropertyResolver properties;
    private final Set<Misuse> said = ConcurrentHashMap.newKeySet();

    public Shortfalls(PropertyResolver properties) {
        this.properties = properties;
    }

    public void report(Collection<Misuse> shortfalls) {
        if (!shortfalls.isEmpty() && properties.getProperty("risky.strict", Boolean.class, false)) {
            throw new MisuseException(shortfalls);
        }
        for (Misuse shortfall : shortfalls) {
            if (said.add(shortfall)) {
                log.warn(shortfall);
            }
        }
    }
}
