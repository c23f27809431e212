package dev.risky.spring.report;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import com.fasterxml.jackson.annotation.JsonIgnore;
import dev.risky.annotation.Catches;
import dev.risky.annotation.Problem;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MockClock;
import io.micrometer.core.instrument.cumulative.CumulativeCounter;
import io.micrometer.core.instrument.simple.SimpleConfig;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.slf4j.LoggerFactory;

/** Something that is called while an error is logged, traced or counted, and that a test makes throw. */
public enum Breakage {
    ACCESSOR,
    TO_STRING,
    GET_MESSAGE,
    GET_CAUSE,
    APPENDER,
    TRACER,
    REGISTRY,
    CLOCK;

    private static final AtomicInteger THROWS = new AtomicInteger();
    private static volatile Breakage current;
    private static volatile boolean throwsError;

    /** Runs the calls while this part throws, with all of Risky's loggers at DEBUG. */
    public <T> T during(boolean asError, Supplier<T> calls) {
        Logger logger = (Logger) LoggerFactory.getLogger("dev.risky");
        BrokenAppender appender = new BrokenAppender();
        logger.addAppender(appender);
        logger.setLevel(Level.DEBUG);
        THROWS.set(0);
        throwsError = asError;
        current = this;
        try {
            return calls.get();
        } finally {
            current = null;
            logger.setLevel(null);
            logger.detachAppender(appender);
        }
    }

    /** Whether the broken part was called in the last {@link #during}. */
    public static boolean wasReached() {
        return THROWS.get() > 0;
    }

    void throwIfBroken() {
        if (current == this) {
            THROWS.incrementAndGet();
            if (throwsError) {
                throw new NoClassDefFoundError(name());
            }
            throw new UnsupportedOperationException(name());
        }
    }

    public static class BrokenException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        @Override
        public String getMessage() {
            GET_MESSAGE.throwIfBroken();
            return "broken";
        }

        @Override
        public synchronized Throwable getCause() {
            GET_CAUSE.throwIfBroken();
            return null;
        }
    }

    @Catches
    @Problem(status = 503)
    public record Down(@JsonIgnore BrokenException cause) {

        @Override
        public BrokenException cause() {
            ACCESSOR.throwIfBroken();
            return cause;
        }

        @Override
        public String toString() {
            TO_STRING.throwIfBroken();
            return "Down";
        }
    }

    public static class BrokenRegistry extends SimpleMeterRegistry {
        public BrokenRegistry() {
            super(SimpleConfig.DEFAULT, new MockClock() {
                @Override
                public long monotonicTime() {
                    CLOCK.throwIfBroken();
                    return 0;
                }
            });
        }

        @Override
        protected Counter newCounter(Meter.Id id) {
            return new CumulativeCounter(id) {
                @Override
                public void increment(double amount) {
                    REGISTRY.throwIfBroken();
                    super.increment(amount);
                }
            };
        }
    }

    private static class BrokenAppender extends AppenderBase<ILoggingEvent> {
        /** Logback's own version of this method would catch an exception. */
        @Override
        public synchronized void doAppend(ILoggingEvent entry) {
            append(entry);
        }

        @Override
        protected void append(ILoggingEvent entry) {
            APPENDER.throwIfBroken();
        }
    }
}
