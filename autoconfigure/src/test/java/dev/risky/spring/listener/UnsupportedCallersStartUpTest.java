package dev.risky.spring.listener;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.risky.ErrException;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import java.lang.reflect.Method;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.boot.WebApplicationType;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.event.DefaultEventListenerFactory;
import org.springframework.context.event.EventListener;
import org.springframework.context.event.EventListenerFactory;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;
import org.springframework.scheduling.config.TaskManagementConfigUtils;

class UnsupportedCallersStartUpTest {

    @EnableAsync
    static class BareAsync {
        @Async
        @SuppressWarnings("risky:declaration") // The mistake that is tested.
        public Result<Void, Failure> run() {
            return Result.ok();
        }
    }

    static class Polled {
        @EventListener
        Future<Result<Void, Failure>> run(String event) {
            return CompletableFuture.completedFuture(Result.ok());
        }
    }

    static class Deferred {
        @EventListener
        Callable<Result<Void, Failure>> run(String event) {
            return Result::ok;
        }
    }

    static class OwnProcessor {
        @Bean(TaskManagementConfigUtils.SCHEDULED_ANNOTATION_PROCESSOR_BEAN_NAME)
        static ScheduledAnnotationBeanPostProcessor processor() {
            return new ScheduledAnnotationBeanPostProcessor() {};
        }

        @Scheduled(fixedDelay = 60_000)
        Result<Void, Failure> run() {
            return Result.ok();
        }
    }

    static class OwnProcessorUnderAnyName {
        @Bean
        static ScheduledAnnotationBeanPostProcessor jobs() {
            return new ScheduledAnnotationBeanPostProcessor();
        }

        @Scheduled(fixedDelay = 60_000)
        Result<Void, Failure> run() {
            return Result.ok();
        }
    }

    static class OwnFactory {
        static final List<Object> HEARD = new CopyOnWriteArrayList<>();

        @Bean
        static EventListenerFactory listeners() {
            DefaultEventListenerFactory factory = new DefaultEventListenerFactory() {
                @Override
                public ApplicationListener<?> createApplicationListener(String name, Class<?> type, Method method) {
                    return ApplicationListener.forPayload(HEARD::add);
                }
            };
            factory.setOrder(0);
            return factory;
        }

        @EventListener
        Result<Void, Failure> run(String event) {
            return Result.ok();
        }
    }

    static Stream<Arguments> callers() {
        return Stream.of(
                Arguments.of(BareAsync.class, "CompletableFuture<Result<T, E>>"),
                Arguments.of(Polled.class, "CompletableFuture"),
                Arguments.of(Deferred.class, "CompletableFuture"),
                Arguments.of(OwnProcessor.class, "unwrap()"),
                Arguments.of(OwnProcessorUnderAnyName.class, "unwrap()"),
                Arguments.of(OwnFactory.class, "unwrap()"));
    }

    @ParameterizedTest
    @MethodSource("callers")
    void aRefusalNamesTheMethodTheFixAndAnEntryThatAcceptsIt(Class<?> bean, String fix) {
        String entry = bean.getName() + "#run";

        assertThat(App.refusal(() -> App.start(bean))).contains(bean.getSimpleName() + ".run(", fix, entry);
        assertThatNoException()
                .isThrownBy(() -> App.start(bean, "risky.allow=" + entry).close());
    }

    static class Listener {
        @EventListener
        Result<Void, Failure> run(String event) {
            return Result.err(Outcomes.REFUSAL);
        }
    }

    @Test
    void aListenerInAChildContextIsNamedUnlessThatHasAutoConfiguration() {
        try (App parent = App.start()) {
            Function<Class<?>[], ConfigurableApplicationContext> child =
                    sources -> new SpringApplicationBuilder(sources)
                            .parent(parent.context)
                            .web(WebApplicationType.NONE)
                            .run();

            assertThat(App.refusal(() -> child.apply(new Class<?>[] {Listener.class})))
                    .contains("Listener.run(String)", "@EnableAutoConfiguration");
            try (ConfigurableApplicationContext taught =
                    child.apply(new Class<?>[] {Listener.class, Configured.class})) {
                assertThatThrownBy(() -> taught.publishEvent("hello")).isInstanceOf(ErrException.class);
            }
        }
    }

    @EnableAutoConfiguration
    static class Configured {}

    @Test
    void anApplicationsOwnFactoryStillMakesTheListener() {
        try (App app = App.start(OwnFactory.class, "risky.allow=EventListener")) {
            app.context.publishEvent("hello");
            assertThat(OwnFactory.HEARD).contains("hello");
        }
    }
}
