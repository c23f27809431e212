package dev.risky.spring;

import static org.assertj.core.api.Assertions.assertThat;

import com.jayway.jsonpath.JsonPath;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.boot.context.annotation.ImportCandidates;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.ClassUtils;

class AutoConfigurationTest {

    private static final List<Class<?>> OURS =
            ImportCandidates.load(AutoConfiguration.class, null).getCandidates().stream()
                    .filter(name -> name.startsWith("dev.risky"))
                    .<Class<?>>map(name -> ClassUtils.resolveClassName(name, null))
                    .toList();

    private static Stream<Class<?>> configurations() {
        Class<?> importedByName =
                ClassUtils.resolveClassName("dev.risky.spring.aop.security.MethodSecurityConfiguration", null);
        return Stream.concat(OURS.stream(), Stream.of(importedByName))
                .flatMap(type -> Stream.concat(Stream.of(type), Arrays.stream(type.getDeclaredClasses())));
    }

    @Test
    void everyBeanBacksOff() {
        assertThat(configurations()
                        .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
                        .filter(method -> method.isAnnotationPresent(Bean.class)))
                .isNotEmpty()
                .allMatch(method -> method.isAnnotationPresent(ConditionalOnMissingBean.class));
    }

    @Test
    void everyPropertyAndSwitchHasDescribedMetadata() throws IOException {
        List<String> described = new ArrayList<>();
        for (Resource metadata : new PathMatchingResourcePatternResolver()
                .getResources("classpath*:META-INF/spring-configuration-metadata.json")) {
            described.addAll(JsonPath.<List<String>>read(
                    metadata.getContentAsString(StandardCharsets.UTF_8), "$.properties[?(@.description)].name"));
        }
        assertThat(described)
                .contains("risky.web.type-base", "risky.problem.mappings", "risky.metrics.max-tag-values")
                .containsAll(configurations()
                        .flatMap(type -> Arrays.stream(type.getAnnotationsByType(ConditionalOnEnabled.class)))
                        .map(ConditionalOnEnabled::value)
                        .toList());
    }

    @ParameterizedTest
    @CsvSource({
        "aop, riskyAspect",
        "taps, riskyTapAspect",
        "web, riskyResultConverter",
        "web.all-errors, riskyProblemFilter",
        "openapi, riskyProblemResponses",
        "metrics, riskyMethodMeters",
        "transaction, riskyTransactionAdviceAdapter",
        "cache, riskyCacheAdviceAdapter",
        "client, riskyClients",
        "data, riskyQueryInstaller",
        "facades, riskyFacades",
        "feign, riskyFeignCapability",
        "grpc, riskyGrpcInterceptor",
        "graphql, riskyFieldResults",
        "listener, riskyUnsupportedCallerBeanPostProcessor",
        "json, riskyJackson3Module"
    })
    void eachIntegrationHasASwitch(String integration, String bean) {
        WebApplicationContextRunner runner = new WebApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(OURS.toArray(Class<?>[]::new)));
        runner.run(context -> assertThat(context).hasBean(bean));
        runner.withPropertyValues("risky." + integration + ".enabled=false")
                .run(context -> assertThat(context).hasNotFailed().doesNotHaveBean(bean));
    }

    @ParameterizedTest
    @CsvSource({"on, true", "yes, true", "1, true", "TRUE, true", "'', true", "off, false", "no, false", "0, false"})
    void aSwitchBindsAsBootBindsABoolean(String value, boolean enabled) {
        new WebApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(OURS.toArray(Class<?>[]::new)))
                .withPropertyValues("risky.transaction.enabled=" + value, "risky.web.enabled=" + value)
                .run(context -> assertThat(Stream.of("riskyTransactionEnds", "riskyResultConverter")
                                .map(context::containsBean))
                        .containsOnly(enabled));
    }

    @Test
    void aSwitchThatIsNoBooleanFailsStartUp() {
        new WebApplicationContextRunner()
                .withConfiguration(AutoConfigurations.of(OURS.toArray(Class<?>[]::new)))
                .withPropertyValues("risky.transaction.enabled=ture")
                .run(context -> assertThat(context).getFailure().hasStackTraceContaining("risky.transaction.enabled"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"http.WebProperties", "metrics.MetricsProperties", "problem.ProblemProperties"})
    void theDefaultsThatSpareABindingAreThoseThatItWouldGive(String name) {
        Class<?> type = ClassUtils.resolveClassName("dev.risky.spring." + name, null);
        assertThat(ReflectionTestUtils.getField(type, "DEFAULTS")).isEqualTo(new Binder().bindOrCreate("unset", type));
    }

    @Test
    void aBadPropertyFailsStartUp() {
        assertThat(App.refusal(() -> App.serve("risky.web.max-violations=0"))).contains("risky.web.max-violations");
        assertThat(App.refusal(() -> App.start("risky.metrics.max-tag-values=-1")))
                .contains("max-tag-values");
    }

    @Test
    @ExtendWith(OutputCaptureExtension.class)
    void startsWithoutAWarning(CapturedOutput output) {
        App.serve().close();
        assertThat(output).contains("Started").doesNotContain("WARN");
    }
}
