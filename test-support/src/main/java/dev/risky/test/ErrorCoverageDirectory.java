package dev.risky.test;

import dev.risky.test.ErrorCoverage.Level;
import dev.risky.test.ErrorCoverage.MethodError;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Properties;
import java.util.Set;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;

/**
 * Adds up the coverage of several JVMs. Each JVM leaves a part, which names the test classes that it ran. The forks of one
 * build run different classes, so a part that shares a class with a newer one is from an earlier build, and is deleted.
 */
record ErrorCoverageDirectory(Path directory) {

    private static final String TEST_CLASS = "test class";

    /** Stores one JVM's part, and writes the report of all parts. */
    @SuppressWarnings("try") // The lock only has to be held.
    void add(String jvm, Set<String> testClasses, ErrorCoverage coverage) throws IOException {
        Path parts = Files.createDirectories(directory.resolve("error-coverage-parts"));
        Properties own = new Properties();
        testClasses.forEach(name -> own.setProperty(name, TEST_CLASS));
        coverage.levels().forEach((key, level) -> own.setProperty(key.text(), level.name()));

        try (FileChannel file =
                        FileChannel.open(parts.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
                FileLock lock = file.lock()) {
            ErrorCoverage sum = new ErrorCoverage();
            try (DirectoryStream<Path> others = Files.newDirectoryStream(parts, "*.properties")) {
                for (Path other : others) {
                    Properties part = PropertiesLoaderUtils.loadProperties(new FileSystemResource(other));
                    if (testClasses.stream().anyMatch(part::containsKey)) {
                        Files.delete(other);
                    } else {
                        addTo(sum, part);
                    }
                }
            }
            addTo(sum, own);
            try (OutputStream out = Files.newOutputStream(parts.resolve(jvm + ".properties"))) {
                own.store(out, null);
            }
            ErrorCoverageReport report = new ErrorCoverageReport(sum);
            Files.writeString(directory.resolve("error-coverage.json"), report.json());
            Files.writeString(directory.resolve("error-coverage.html"), report.html());
        }
    }

    private static void addTo(ErrorCoverage sum, Properties part) {
        part.stringPropertyNames().stream()
                .filter(name -> !part.getProperty(name).equals(TEST_CLASS))
                .forEach(name -> sum.add(MethodError.parse(name), Level.valueOf(part.getProperty(name))));
    }
}
