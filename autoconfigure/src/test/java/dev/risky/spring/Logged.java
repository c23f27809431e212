package dev.risky.spring;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.core.AppenderBase;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.slf4j.LoggerFactory;

/** What one logger is given during a test. Boot resets the loggers as an application starts, so start that first. */
public final class Logged extends AppenderBase<ILoggingEvent> implements BeforeEachCallback, AfterEachCallback {

    private final List<ILoggingEvent> entries = new CopyOnWriteArrayList<>();
    private final Logger logger;
    private final Level level;
    private Level before;

    public Logged(String logger, Level level) {
        this.logger = (Logger) LoggerFactory.getLogger(logger);
        this.level = level;
    }

    public List<ILoggingEvent> entries() {
        return List.copyOf(entries);
    }

    public List<String> messages() {
        return entries.stream().map(ILoggingEvent::getFormattedMessage).toList();
    }

    public void clear() {
        entries.clear();
    }

    @Override
    protected void append(ILoggingEvent entry) {
        entries.add(entry);
    }

    @Override
    public void beforeEach(ExtensionContext test) {
        start();
        before = logger.getLevel();
        logger.setLevel(level);
        logger.addAppender(this);
    }

    @Override
    public void afterEach(ExtensionContext test) {
        logger.detachAppender(this);
        logger.setLevel(before);
    }
}
