package dev.risky.test;

import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherConfig;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.springframework.util.ClassUtils;

/** Runs a test method in a launcher of its own, and tells how each of its runs ended. */
final class Launched {

    private Launched() {}

    /** Returns the name of each run, followed by the message of its failure if it failed. */
    static List<String> runsOf(Class<?> testClass, String method) {
        return runsOf(LauncherDiscoveryRequestBuilder.request()
                .selectors(DiscoverySelectors.selectMethod(
                        testClass, ClassUtils.getMethod(testClass, method, (Class<?>[]) null))));
    }

    static List<String> runsOf(LauncherDiscoveryRequestBuilder request) {
        List<String> runs = new CopyOnWriteArrayList<>();
        LauncherFactory.create(LauncherConfig.builder()
                        .enableTestExecutionListenerAutoRegistration(false)
                        .build())
                .execute(request.build(), new TestExecutionListener() {
                    @Override
                    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
                        if (test.isTest() || result.getThrowable().isPresent()) {
                            runs.add(test.getDisplayName()
                                    + result.getThrowable()
                                            .map(failure -> " FAILED " + failure.getMessage())
                                            .orElse(""));
                        }
                    }
                });
        return runs;
    }
}
