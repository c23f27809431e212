package dev.risky.spring.oracle;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.springframework.util.ClassUtils;

/** Beans with drawn methods, compiled twice: with Results, and as their plain twins. */
record Program(List<Declaration> methods, URLClassLoader loader) implements AutoCloseable {

    private static final int BEANS = 20;
    private static final int METHODS_A_BEAN = 20;

    private static final String HEAD = """
            package generated;
            import dev.risky.Result;
            import dev.risky.annotation.*;
            import dev.risky.concurrent.AsyncResult;
            import dev.risky.spring.oracle.*;
            import dev.risky.spring.oracle.Thrown.*;
            import java.util.Optional;
            import java.util.concurrent.*;
            import org.springframework.cache.annotation.*;
            import org.springframework.http.ResponseEntity;
            import org.springframework.transaction.annotation.*;
            """;

    static Program draw(Random random, Path folder, UnaryOperator<Declaration> adapted) throws IOException {
        List<Declaration> methods = IntStream.range(0, BEANS * METHODS_A_BEAN)
                .mapToObj(index -> adapted.apply(Declaration.draw(index, random)))
                .toList();
        StringBuilder source = new StringBuilder(HEAD).append("public class Beans {\n");
        for (int bean = 0; bean < BEANS; bean++) {
            List<Declaration> own = methods.subList(bean * METHODS_A_BEAN, (bean + 1) * METHODS_A_BEAN);
            source.append(bean(own, false)).append(bean(own, true));
        }
        Path file = Files.writeString(folder.resolve("Beans.java"), source.append('}'));
        // The empty processor path keeps out the checker, which the starter brings to the tests on Boot 4.
        assertThat(ToolProvider.getSystemJavaCompiler()
                        .run(
                                null,
                                null,
                                null,
                                "-proc:none",
                                "--processor-path=" + folder,
                                "-d",
                                folder.toString(),
                                file.toString()))
                .as("the compiler's exit code")
                .isZero();
        return new Program(
                methods, new URLClassLoader(new URL[] {folder.toUri().toURL()}, Program.class.getClassLoader()));
    }

    private static String bean(List<Declaration> methods, boolean twin) {
        return "public interface %1$sApi {\n%2$s}\npublic static class %1$s implements %1$sApi {\n%3$s}\n"
                .formatted(
                        name(methods.get(0), twin),
                        methods.stream()
                                .map(method -> method.signature(twin) + ";\n")
                                .collect(Collectors.joining()),
                        methods.stream()
                                .map(method -> method.annotations(twin) + " " + method.signature(twin)
                                        + " { return body.call(); }\n")
                                .collect(Collectors.joining()));
    }

    private static String name(Declaration method, boolean twin) {
        return (twin ? "Twin" : "Bean") + method.index() / METHODS_A_BEAN;
    }

    Class<?> beanOf(Declaration method, boolean twin) {
        return ClassUtils.resolveClassName("generated.Beans$" + name(method, twin), loader);
    }

    @Override
    public void close() throws IOException {
        loader.close();
    }
}
