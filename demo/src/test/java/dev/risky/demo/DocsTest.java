package dev.risky.demo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Java in the docs is taken from code that the build compiles. */
class DocsTest {

    private static final Pattern JAVA_BLOCK = Pattern.compile("```java\\R(.*?)```", Pattern.DOTALL);
    private static final Pattern WHOLE_FILE = Pattern.compile("(?ms)^`src/[^ `]+`:\\R\\R```java\\R.*?^```");
    private static final Pattern LINK = Pattern.compile("]\\((?!https?:)([^)#]+)[^)]*\\)");

    @Test
    void everyParagraphOfJavaStandsInACompiledFile() throws IOException {
        String sources = squeeze(files(".java").stream().map(DocsTest::read).collect(Collectors.joining()));
        List<String> paragraphs = files(".md").stream()
                // scripts/check-tutorial compiles and runs those files itself.
                .map(page -> WHOLE_FILE.matcher(read(page)).replaceAll(""))
                .flatMap(text -> JAVA_BLOCK.matcher(text).results())
                .flatMap(block -> Arrays.stream(block.group(1).split("\\R\\R")))
                .toList();
        assertThat(paragraphs).isNotEmpty();
        assertThat(paragraphs.stream().filter(paragraph -> !sources.contains(squeeze(paragraph))))
                .isEmpty();
    }

    @Test
    void everyLinkLeadsToAFile() throws IOException {
        assertThat(files(".md").stream()
                        .flatMap(page ->
                                LINK.matcher(read(page)).results().map(link -> page.resolveSibling(link.group(1)))))
                .isNotEmpty()
                .allMatch(Files::exists);
    }

    private static List<Path> files(String suffix) throws IOException {
        try (Stream<Path> all = Files.walk(Path.of(".."))) {
            return all.filter(file ->
                            file.toString().endsWith(suffix) && !file.toString().contains("target"))
                    .toList();
        }
    }

    private static String read(Path file) {
        return Result.attempt(() -> Files.readString(file)).unwrap();
    }

    private static String squeeze(String code) {
        return code.replaceAll("\\s+", "");
    }

    @Test
    void theManualShowsEachOperationOfResult() {
        assertThat(read(Path.of("../docs/results.md")))
                .contains(Stream.of(Result.class.getMethods())
                        .map(method -> "`" + method.getName() + "(")
                        .toList());
    }
}
