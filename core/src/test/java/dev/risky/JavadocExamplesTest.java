package dev.risky;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.URLClassLoader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Compiles and runs every Javadoc example. A line {@code expression; // text} claims that it prints as that text. */
class JavadocExamplesTest {

    private static final Pattern EXAMPLE = Pattern.compile("<pre>\\{@code\\R(.*?)\\* }</pre>", Pattern.DOTALL);
    private static final Pattern CLAIM = Pattern.compile("(?m)^(.*); // (.*)$");
    private static final List<String> PACKAGES = List.of(
            "dev.risky",
            "dev.risky.concurrent",
            "dev.risky.process",
            "java.time",
            "java.util",
            "java.util.concurrent",
            "java.util.function",
            "java.util.stream");

    @Test
    void everyExampleDoesWhatItClaims(@TempDir Path folder) throws Exception {
        List<String> examples = examples();
        String source = PACKAGES.stream().map(name -> "import " + name + ".*;").collect(Collectors.joining())
                + "public class Examples { public static void run(BiConsumer<Object, String> claim) throws Exception {"
                + examples.stream()
                        .map(example -> "{" + CLAIM.matcher(example).replaceAll("claim.accept($1, \"$2\");") + "}")
                        .collect(Collectors.joining("\n"))
                + "}}";
        Path file = Files.writeString(folder.resolve("Examples.java"), source);
        ByteArrayOutputStream complaints = new ByteArrayOutputStream();
        int exit = ToolProvider.getSystemJavaCompiler().run(null, null, complaints, file.toString());
        assertThat(exit).as(complaints.toString(StandardCharsets.UTF_8)).isZero();

        List<String> checked = new ArrayList<>();
        BiConsumer<Object, String> claim = (actual, text) -> {
            assertThat(String.valueOf(actual)).isEqualTo(text);
            checked.add(text);
        };
        try (URLClassLoader loader =
                new URLClassLoader(new java.net.URL[] {folder.toUri().toURL()})) {
            loader.loadClass("Examples").getMethod("run", BiConsumer.class).invoke(null, claim);
        }
        assertThat(checked).isNotEmpty().hasSizeGreaterThanOrEqualTo(examples.size());
    }

    @Test
    void everyOperationOfResultIsUsedInAnExample() throws IOException {
        String examples = String.join("\n", examples());
        assertThat(Result.class.getMethods())
                .allSatisfy(method -> assertThat(examples).containsPattern("[.:>]" + method.getName() + "\\b"));
    }

    private static List<String> examples() throws IOException {
        List<String> examples = new ArrayList<>();
        try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
            for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
                EXAMPLE.matcher(Files.readString(file))
                        .results()
                        .forEach(match -> examples.add(match.group(1).replaceAll("(?m)^\\s*\\* ?", "")));
            }
        }
        return examples;
    }
}
