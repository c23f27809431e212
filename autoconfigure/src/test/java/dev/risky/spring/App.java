package dev.risky.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.risky.Result;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.ClassUtils;

/** A real Boot application, made of the given beans and whatever auto-configuration finds. */
public final class App implements AutoCloseable {

    /** The property that makes an application a twin: none of Risky's auto-configuration. */
    public static final String WITHOUT_RISKY =
            ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                    .filter(name -> name.startsWith("dev.risky"))
                    .collect(Collectors.joining(",", "spring.autoconfigure.exclude=", ""));

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    static class Base {}

    /** A registry, since there is none without Actuator. */
    public static class Metered {
        @Bean
        SimpleMeterRegistry registry() {
            return new SimpleMeterRegistry();
        }
    }

    public final ConfigurableApplicationContext context;

    private App(WebApplicationType type, Object... classesAndProperties) {
        SpringApplicationBuilder builder = new SpringApplicationBuilder(Base.class)
                .web(type)
                .registerShutdownHook(false)
                .properties("server.port=0");
        List<String> arguments = new ArrayList<>();
        for (Object part : classesAndProperties) {
            if (part instanceof Class<?> bean) {
                builder.sources(bean);
            } else {
                arguments.add("--" + part);
            }
        }
        context = builder.run(arguments.toArray(String[]::new));
    }

    public static App start(Object... classesAndProperties) {
        return new App(WebApplicationType.NONE, classesAndProperties);
    }

    /** With a server on loopback. */
    public static App serve(Object... classesAndProperties) {
        return new App(WebApplicationType.SERVLET, classesAndProperties);
    }

    /** With Netty on loopback, even where Tomcat is present. */
    public static App react(Object... classesAndProperties) {
        return reactOn(List.of("web.embedded.netty", "reactor.netty"), "Netty", classesAndProperties);
    }

    public static App reactOnTomcat(Object... classesAndProperties) {
        return reactOn(List.of("web.embedded.tomcat", "tomcat.reactive"), "Tomcat", classesAndProperties);
    }

    /** The servers' factories moved between the Boot lines. */
    private static App reactOn(List<String> homes, String server, Object... classesAndProperties) {
        Class<?> factory = homes.stream()
                .map(home -> "org.springframework.boot." + home + "." + server + "ReactiveWebServerFactory")
                .filter(name -> ClassUtils.isPresent(name, null))
                .map(name -> ClassUtils.resolveClassName(name, null))
                .findFirst()
                .orElseThrow();
        return new App(
                WebApplicationType.REACTIVE,
                Stream.concat(Stream.of(factory), Stream.of(classesAndProperties))
                        .toArray());
    }

    /** The message of the misuse that stops this start. */
    public static String refusal(org.assertj.core.api.ThrowableAssert.ThrowingCallable start) {
        Throwable failure = catchThrowable(start);
        assertThat(failure).as("start-up failure").isNotNull();
        return Causes.of(failure)
                .filter(MisuseException.class::isInstance)
                .findFirst()
                .orElseThrow(() -> new AssertionError("Start-up failed for another reason", failure))
                .getMessage();
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    /** The sum of the counters with this name and these tags. */
    public double count(String meter, String... tags) {
        return bean(MeterRegistry.class).find(meter).tags(tags).counters().stream()
                .mapToDouble(Counter::count)
                .sum();
    }

    public int port() {
        return context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
    }

    public Reply get(String path, String... headers) {
        return send("GET", path, "", headers);
    }

    public Reply post(String path, String json, String... headers) {
        return send(
                "POST",
                path,
                json,
                Stream.concat(Stream.of("Content-Type", "application/json"), Stream.of(headers))
                        .toArray(String[]::new));
    }

    public Reply send(String method, String path, String body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port() + path))
                .timeout(Duration.ofSeconds(30))
                .method(method, HttpRequest.BodyPublishers.ofString(body));
        for (int i = 0; i < headers.length; i += 2) {
            request.header(headers[i], headers[i + 1]);
        }
        return new Reply(Result.attempt(() -> HTTP.send(request.build(), HttpResponse.BodyHandlers.ofByteArray()))
                .unwrap());
    }

    @Override
    public void close() {
        context.close();
    }
}
