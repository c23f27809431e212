package dev.risky.spring.lean;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Result;
import dev.risky.process.Command;
import dev.risky.process.CommandError;
import dev.risky.process.Output;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** In JVMs of their own, since only a class that is really absent shows a needless reference to it. */
class LeanApplicationTest {
    private static final String ESSENTIAL =
            "risky-.*|jspecify|aspectjweaver|commons-logging|micrometer-(commons|observation)"
                    + "|spring-(core|jcl|beans|context|aop|expression|boot|boot-autoconfigure)";
    private static final String WEB =
            "|tomcat-embed-(core|el)|jakarta.annotation-api|spring-(web|webmvc|boot-(web-server|tomcat|servlet|webmvc|http-converter))";

    private static Result<Output, CommandError> start(String jars, String... arguments) {
        String classPath = Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry ->
                        !entry.endsWith(".jar") || new File(entry).getName().matches("(" + jars + ")-\\d.*"))
                .collect(Collectors.joining(File.pathSeparator));
        List<String> line = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                classPath,
                LeanApplication.class.getName(),
                "--server.port=0",
                "--spring.profiles.active=lean"));
        line.addAll(List.of(arguments));
        return Command.of(line).withTimeout(Duration.ofMinutes(2)).run();
    }

    private static String run(String jars, String... arguments) {
        String printed = start(jars, arguments).unwrap().stdout();
        assertThat(printed)
                .contains("aspect: Err[error=BAD_NUMBER]", "tap: BAD_NUMBER", "facade: Err[error=Failure[unexpected");
        return printed;
    }

    @Test
    void withNoServerRegistryTransactionsOrJackson() {
        assertThat(run(ESSENTIAL)).doesNotContain("out-of-stock");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void withAServerButNoneOfTheRest(boolean lazy) {
        assertThat(run(ESSENTIAL + WEB, "--spring.main.lazy-initialization=" + lazy))
                .contains("\"code\":\"out-of-stock\",\"sku\":\"A\",\"available\":2}", "\"code\":\"not-found\"");
    }

    @Test
    void withNoAspectJEachAnnotationThatNeedsItIsRefused() {
        String jars = ESSENTIAL.replace("|aspectjweaver", "");
        assertThat(refusal(jars, "--risky.taps.enabled=false")).contains("Numbers.parse", "org.aspectj:aspectjweaver");
        assertThat(refusal(jars, "--risky.aop.enabled=false")).contains("Numbers.parse", "org.aspectj:aspectjweaver");
        assertThat(refusal(jars)).doesNotContain("SafeNumbers");
    }

    private static String refusal(String jars, String... arguments) {
        Output output = ((CommandError.NonZeroExit) start(jars, arguments).unwrapErr()).output();
        return output.stdout() + output.stderr();
    }
}
