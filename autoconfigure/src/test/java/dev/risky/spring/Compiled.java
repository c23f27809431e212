package dev.risky.spring;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import javax.tools.ToolProvider;

/** Compiles a test's generated source. */
public final class Compiled {

    private Compiled() {}

    /** Gives the loader of the classes in this source. */
    public static URLClassLoader in(Path folder, String className, String source) throws IOException {
        Path file = Files.writeString(folder.resolve(className + ".java"), source);
        // The empty processor path keeps out the checker, which the starter brings to the tests on Boot 4.
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "-parameters",
                                "--processor-path=" + folder,
                                "-d",
                                folder.toString(),
                                file.toString()))
                .as("the compiler's exit code")
                .isZero();
        return new URLClassLoader(new URL[] {folder.toUri().toURL()}, Compiled.class.getClassLoader());
    }
}
