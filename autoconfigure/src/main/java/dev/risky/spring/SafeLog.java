package dev.risky.spring;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.spi.LoggingEventBuilder;
import org.springframework.util.ClassUtils;

/**
 * Logs without ever throwing, so that logging, tracing or counting an error cannot change the outcome of a call. An
 * {@code Error} is caught too: a missing class in an appender, or a {@code getMessage()} that recurses, is no reason to
 * fail a call.
 */
@Internal
public final class SafeLog {

    private static final boolean HAS_SLF4J =
            ClassUtils.isPresent("org.slf4j.spi.LoggingEventBuilder", SafeLog.class.getClassLoader());

    private final String name;
    private final Log log;

    private SafeLog(String name) {
        this.name = name;
        this.log = LogFactory.getLog(name);
    }

    public static SafeLog of(Class<?> owner) {
        return of(owner.getName());
    }

    public static SafeLog of(String name) {
        return new SafeLog(name);
    }

    public void error(String message, @Nullable Throwable thrown) {
        write(log::error, message, thrown);
    }

    /** Logs with fields, which structured formats show as members of their own. Without SLF4J they are left out. */
    public void error(String message, Map<String, Object> fields, @Nullable Throwable thrown) {
        write(
                HAS_SLF4J ? (text, cause) -> Slf4j.error(name, text.toString(), fields, cause) : log::error,
                message,
                thrown);
    }

    public void warn(String message) {
        warn(message, null);
    }

    public void warn(String message, @Nullable Throwable thrown) {
        write(log::warn, message, thrown);
    }

    public void debug(String message, @Nullable Throwable thrown) {
        write(log::debug, message, thrown);
    }

    public boolean isDebugEnabled() {
        try {
            return log.isDebugEnabled();
        } catch (Throwable broken) {
            return false;
        }
    }

    /**
     * Runs reporting code that calls the application or another library, and logs a warning if that code throws.
     *
     * @param task what the code does, such as "count an error"
     */
    public void guard(String task, Runnable reporting) {
        try {
            reporting.run();
        } catch (Throwable broken) {
            couldNot(task, broken);
        }
    }

    /**
     * Works like {@link #guard(String, Runnable)} for code that returns a value. Returns the fallback if the code
     * throws.
     */
    public <T extends @Nullable Object> T guard(String task, Supplier<T> reporting, T fallback) {
        try {
            return reporting.get();
        } catch (Throwable broken) {
            couldNot(task, broken);
            return fallback;
        }
    }

    /**
     * Logs the same warning as {@link #guard(String, Runnable)}, for code that has its own catch block to avoid
     * allocating a lambda.
     */
    public void couldNot(String task, Throwable broken) {
        warn("Could not " + task + "; the call goes on.", broken);
    }

    private static void write(
            BiConsumer<Object, @Nullable Throwable> level, String message, @Nullable Throwable thrown) {
        try {
            level.accept(message, thrown == null ? null : Causes.shortened(thrown));
        } catch (Throwable broken) {
            // The exception's own methods may have failed, so try again without it. If that fails too, nothing can be
            // logged.
            if (thrown != null) {
                write(level, message + " (its " + thrown.getClass().getName() + " could not be printed)", null);
            }
        }
    }

    /** This is a class of its own so that it is loaded only with SLF4J. */
    private static final class Slf4j {
        static void error(String logger, String message, Map<String, Object> fields, @Nullable Throwable thrown) {
            // Boot's JSON formats drop an entry that has one name twice, so a namesake in the MDC has to make room.
            Map<String, String> namesakes = new HashMap<>();
            fields.keySet()
                    .forEach(key -> Optional.ofNullable(MDC.get(key)).ifPresent(value -> namesakes.put(key, value)));
            namesakes.keySet().forEach(MDC::remove);
            try {
                LoggingEventBuilder entry =
                        LoggerFactory.getLogger(logger).atError().setCause(thrown);
                for (Map.Entry<String, Object> field : fields.entrySet()) {
                    entry = entry.addKeyValue(field.getKey(), field.getValue());
                }
                entry.log(message);
            } finally {
                namesakes.forEach(MDC::put);
            }
        }
    }
}
