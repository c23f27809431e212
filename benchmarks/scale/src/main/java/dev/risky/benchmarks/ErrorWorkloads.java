package dev.risky.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.risky.Failure;
import dev.risky.benchmarks.Growth.Work;
import dev.risky.benchmarks.Growth.Workload;
import dev.risky.spring.validation.ViolationPaths;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;
import org.springframework.util.FileSystemUtils;
import org.springframework.util.SerializationUtils;

/** Grows the errors themselves: their layers, paths, notes and causes. */
final class ErrorWorkloads {

    private ErrorWorkloads() {}

    static List<Workload> all() {
        return List.of(
                new Workload("@From layers, at start-up", 8, startUp(2), startUp(1), false),
                new Workload("@From layers, in the checker", 8, compiling(2), compiling(1), false),
                new Workload("A violation's path", 1000, parsing("["), parsing("a"), false),
                new Workload(
                        "Notes",
                        1000,
                        measured(size -> Stream.iterate(Failure.timeout("Late"), failure -> failure.withNote("again"))
                                .skip(size)
                                .findFirst()
                                .map(Failure::notes)),
                        measured(size ->
                                Stream.generate(() -> "again").limit(size).toList()),
                        false),
                new Workload(
                        "Causes, serialised and read back",
                        1000,
                        measured(size -> SerializationUtils.clone(Failure.unexpected(chain(size)))),
                        measured(ErrorWorkloads::chain),
                        false));
    }

    private static Work measured(IntFunction<?> work) {
        return (size, probe) -> {
            probe.start();
            Object made = work.apply(size);
            probe.stop();
            // What was made has to be in use until the heap is read.
            requireNonNull(made);
        };
    }

    private static Work parsing(String character) {
        return measured(size -> ViolationPaths.parse(character.repeat(size)));
    }

    private static Throwable chain(int length) {
        Throwable chain = new IOException("down");
        for (int link = 1; link < length; link++) {
            chain = new IllegalStateException("again", chain);
        }
        return chain;
    }

    private static Work compiling(int wrapped) {
        return (modules, probe) -> {
            Path folder = Files.createTempDirectory("risky-layers");
            probe.start();
            Apps.compile(folder, "Layers", layers(modules, wrapped));
            probe.stop();
            FileSystemUtils.deleteRecursively(folder);
        };
    }

    private static Work startUp(int wrapped) {
        return (modules, probe) -> {
            Path folder = Files.createTempDirectory("risky-layers");
            Apps.compile(folder, "Layers", layers(modules, wrapped));
            try (URLClassLoader loader =
                    new URLClassLoader(new URL[] {folder.toUri().toURL()})) {
                ClassLoader before = ClassUtils.overrideThreadContextClassLoader(loader);
                probe.start();
                ConfigurableApplicationContext app = Apps.start(WebApplicationType.NONE, loader.loadClass("Layers"));
                probe.stop();
                app.close();
                ClassUtils.overrideThreadContextClassLoader(before);
            }
            FileSystemUtils.deleteRecursively(folder);
        };
    }

    /** Each module's error wraps those of the given number of modules below it. */
    private static String layers(int modules, int wrapped) {
        StringBuilder source = new StringBuilder("import dev.risky.*; import dev.risky.annotation.*;");
        for (int module = 0; module < modules; module++) {
            source.append("sealed interface E%d { @Problem(status = 409) record Own%1$d() implements E%1$d {}"
                    .formatted(module));
            for (int below = Math.max(0, module - wrapped); below < module; below++) {
                source.append("@From record Of%d(E%1$d error) implements E%d {}".formatted(below, module));
            }
            source.append("}\n");
        }
        return source
                + "public class Layers { @Risky public Result<String, E%d> call(Result<String, E%d> lower)"
                        .formatted(modules - 1, modules - 2)
                + " { return Result.ok(lower.orReturn()); } }";
    }
}
