package dev.risky.test;

import dev.risky.spring.Internal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/** Writes the error coverage when the tests have run. The class is public because JUnit finds it as a service. */
@Internal
public final class ErrorCoverageListener implements TestExecutionListener {

    private static final String THIS_JVM = UUID.randomUUID().toString();
    private static final Set<String> TEST_CLASSES = ConcurrentHashMap.newKeySet();

    /** JUnit calls this constructor. */
    public ErrorCoverageListener() {}

    @Override
    public void executionStarted(TestIdentifier test) {
        if (test.getSource().orElse(null) instanceof ClassSource source) {
            TEST_CLASSES.add(source.getClassName());
        }
    }

    @Override
    public void testPlanExecutionFinished(TestPlan plan) {
        if (!ErrorCoverage.OF_THIS_JVM.levels().isEmpty()) {
            try {
                new ErrorCoverageDirectory(directory()).add(THIS_JVM, TEST_CLASSES, ErrorCoverage.OF_THIS_JVM);
            } catch (IOException unwritable) {
                throw new UncheckedIOException(
                        "Cannot write the error coverage. Set the system property risky.coverage.directory to a folder"
                                + " that can be written.",
                        unwritable);
            }
        }
    }

    /** Both build tools run tests in the module's folder. */
    private static Path directory() {
        return Path.of(System.getProperty(
                "risky.coverage.directory", Files.exists(Path.of("pom.xml")) ? "target" : "build/reports"));
    }
}
