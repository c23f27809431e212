package dev.risky.benchmarks;

import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.springframework.boot.Banner;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** Starts the applications that are measured, each with a Prometheus registry. */
final class Apps {
    @EnableAutoConfiguration
    static class Base {
        @Bean
        PrometheusMeterRegistry registry() {
            return new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
        }
    }

    private Apps() {}

    static ConfigurableApplicationContext start(WebApplicationType type, Class<?>... beans) {
        return new SpringApplicationBuilder(Base.class)
                .sources(beans)
                .web(type)
                .bannerMode(Banner.Mode.OFF)
                .properties(
                        "logging.level.root=warn",
                        "server.address=127.0.0.1",
                        "server.port=0",
                        "server.tomcat.max-keep-alive-requests=-1")
                .run();
    }

    /** Compiles one generated file into its folder. */
    static void compile(Path folder, String name, String source) throws IOException {
        Path file = Files.writeString(folder.resolve(name + ".java"), source);
        if (ToolProvider.getSystemJavaCompiler()
                        .run(null, null, null, "-proc:none", "-d", folder.toString(), file.toString())
                != 0) {
            throw new IllegalStateException("The generated beans do not compile.");
        }
    }

    /** Returns the folder and this JVM's jars, without those whose names match, and perhaps without Risky's. */
    static String classPath(Path folder, String leftOut, boolean withRisky) {
        return Arrays.stream(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry ->
                        entry.endsWith(".jar") && !new File(entry).getName().matches(leftOut))
                .filter(entry -> withRisky || !new File(entry).getName().startsWith("risky-"))
                .collect(Collectors.joining(File.pathSeparator, folder + File.pathSeparator, ""));
    }

    static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    static double median(List<Double> values) {
        return values.stream().sorted().toList().get(values.size() / 2);
    }
}
