package dev.risky.benchmarks;

import dev.risky.process.Command;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.FileSystemUtils;

/** Start-up time and heap by the number of {@code @Risky} methods, each size in fresh JVMs. */
public final class StartUp {
    private static final int METHODS_A_BEAN = 10;
    private static final int RUNS = 5;

    private StartUp() {}

    public static void main(String[] arguments) throws IOException {
        for (int methods : List.of(0, 200, 1000, 2000)) {
            report(methods, "@dev.risky.annotation.Risky");
        }
        report(2000, "");
    }

    private static void report(int methods, String annotation) throws IOException {
        Path folder = Files.createTempDirectory("risky-start-up");
        try {
            compile(folder, methods / METHODS_A_BEAN, annotation);
            List<Double> millis = new ArrayList<>();
            List<Double> megabytes = new ArrayList<>();
            for (int run = 0; run < RUNS; run++) {
                List<String> figures = Command.of(
                                Apps.java(),
                                "-cp",
                                System.getProperty("java.class.path") + File.pathSeparator + folder,
                                Once.class.getName())
                        .run()
                        .unwrap()
                        .stdout()
                        .lines()
                        .toList();
                millis.add(Double.valueOf(figures.get(0)));
                megabytes.add(Double.valueOf(figures.get(1)));
            }
            System.out.printf(
                    "%,6d %-7s methods %,7.0f ms %6.1f MB%n",
                    methods, annotation.isEmpty() ? "plain" : "@Risky", Apps.median(millis), Apps.median(megabytes));
        } finally {
            FileSystemUtils.deleteRecursively(folder);
        }
    }

    private static void compile(Path folder, int beans, String annotation) throws IOException {
        String methods = IntStream.range(0, METHODS_A_BEAN)
                .mapToObj(n ->
                        annotation + " public Result<String, StockError> m" + n + "() { return Result.ok(null); }\n")
                .collect(Collectors.joining());
        Apps.compile(
                folder,
                "Beans",
                IntStream.range(0, beans)
                        .mapToObj(n -> "public static class Bean" + n + " {\n" + methods + "}\n")
                        .collect(Collectors.joining(
                                "",
                                "package generated; import dev.risky.Result; import dev.risky.benchmarks.StockError; public class Beans {",
                                "}")));
    }

    /** Prints the milliseconds that one start takes, and the megabytes of heap that stay in use. */
    static final class Once {
        private Once() {}

        public static void main(String[] arguments) throws ClassNotFoundException {
            long start = System.nanoTime();
            ConfigurableApplicationContext app = Apps.start(
                    WebApplicationType.NONE, Class.forName("generated.Beans").getClasses());
            System.out.println((System.nanoTime() - start) / 1e6);
            ManagementFactory.getMemoryMXBean().gc();
            System.out.println(
                    ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1e6);
            app.close();
        }
    }
}
