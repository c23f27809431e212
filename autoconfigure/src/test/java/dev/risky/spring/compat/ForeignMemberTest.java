package dev.risky.spring.compat;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.aop.framework.Advised;

/** Starts an application on a copy of Spring AOP's jar in which a private field has another name, as after an upgrade. */
class ForeignMemberTest {

    private static final String PROXY_CLASS =
            "org/springframework/aop/framework/CglibAopProxy$DynamicAdvisedInterceptor.class";

    public static class Orders {
        @Risky
        public Result<Void, Failure> place() {
            return Result.ok();
        }

        public static void main(String[] arguments) {
            App.start(Orders.class).close();
        }
    }

    @Test
    void aMissingMemberFailsStartUpAndNamesTheLibrarysVersion(@TempDir Path folder) throws Exception {
        Path original = Path.of(Advised.class
                .getProtectionDomain()
                .getCodeSource()
                .getLocation()
                .toURI());
        Path upgraded = Files.copy(original, folder.resolve("spring-aop-99.0.0.jar"));
        try (FileSystem jar = FileSystems.newFileSystem(upgraded)) {
            Path proxy = jar.getPath(PROXY_CLASS);
            Files.writeString(
                    proxy, Files.readString(proxy, ISO_8859_1).replace("\0\7advised", "\0\7renamed"), ISO_8859_1);
        }
        String classPath = System.getProperty("java.class.path").replace(original.toString(), upgraded.toString());

        Process application = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        classPath,
                        Orders.class.getName())
                .redirectErrorStream(true)
                .start();

        assertThat(new String(application.getInputStream().readAllBytes(), UTF_8))
                .contains(
                        "APPLICATION FAILED TO START",
                        "DynamicAdvisedInterceptor.advised",
                        "spring-aop-99.0.0.jar does not have");
        assertThat(application.waitFor()).isNotZero();
    }
}
