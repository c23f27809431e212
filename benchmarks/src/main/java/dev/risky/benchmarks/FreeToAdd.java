package dev.risky.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.util.FileSystemUtils;

/** What Risky adds to the start of an application that hardly uses it, against that application without its jars. */
public final class FreeToAdd {
    private static final int METHODS_A_BEAN = 12;

    private static final String NOT_OF_THE_STARTER =
            "(spring-(jdbc|tx)|h2|jmh|jopt|commons-math3|vavr|netty|prometheus|micrometer-registry)-.*";

    /** Prints the CPU time of the main thread, which a busy machine changes less than the time on the clock. */
    private static final String APPLICATION = """
            package generated;
            import org.springframework.stereotype.Component;
            @org.springframework.boot.autoconfigure.SpringBootApplication
            public class Application {
                public static void main(String[] arguments) {
                    try (var context = org.springframework.boot.SpringApplication.run(Application.class, arguments)) {
                        System.out.println(java.lang.management.ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e6);
                        if (org.springframework.aop.support.AopUtils.isAopProxy(context.getBean(Orders.class)) != %s) {
                            throw new IllegalStateException("The bean is not advised as it should be.");
                        }
                    }
                }
            }
            @Component class Orders { %s }
            """;

    private static final String RISKY_METHOD = "@dev.risky.annotation.Risky"
            + " public dev.risky.Result<String, dev.risky.Failure> place() { return dev.risky.Result.ok(\"\"); }";
    private static final String PLAIN_METHOD = "public String place() { return \"\"; }";

    private FreeToAdd() {}

    /** Takes the number of pairs of starts, and then the numbers of plain beans. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        for (String beans : List.of(arguments).subList(1, arguments.length)) {
            Path folder = Files.createTempDirectory("risky-free-to-add");
            try {
                String with = build(folder.resolve("with"), Integer.parseInt(beans), true);
                String without = build(folder.resolve("without"), Integer.parseInt(beans), false);
                for (String server : List.of("servlet", "none")) {
                    String figures = Turns.compare(
                            Integer.parseInt(arguments[0]),
                            start(without, server),
                            start(with, server),
                            run -> Double.parseDouble(run.output()));
                    System.out.printf("%5s beans, server %-7s %s%n", beans, server, figures);
                }
            } finally {
                FileSystemUtils.deleteRecursively(folder);
            }
        }
    }

    private static List<String> start(String classPath, String server) {
        return List.of(
                Apps.java(),
                "-cp",
                classPath,
                "generated.Application",
                "--spring.main.web-application-type=" + server,
                "--spring.main.banner-mode=off",
                "--logging.level.root=warn",
                "--server.address=127.0.0.1",
                "--server.port=0");
    }

    /** Gives the class path. Both sides have all the libraries that the starter brings, AspectJ included. */
    private static String build(Path folder, int beans, boolean withRisky) throws IOException {
        String methods = IntStream.range(0, METHODS_A_BEAN)
                .mapToObj(n -> "public String m" + n + "(String text, int number) { return text; }\n")
                .collect(Collectors.joining());
        Apps.compile(
                Files.createDirectory(folder),
                "Application",
                APPLICATION.formatted(withRisky, withRisky ? RISKY_METHOD : PLAIN_METHOD)
                        + IntStream.range(0, beans)
                                .mapToObj(n -> "@Component class Bean" + n + " {\n" + methods + "}\n")
                                .collect(Collectors.joining()));
        return Apps.classPath(folder, NOT_OF_THE_STARTER, withRisky);
    }
}
