package dev.risky.spring.frameworks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.PlainViews;
import dev.risky.spring.listener.Outcomes;
import java.util.List;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.amqp.rabbit.annotation.RabbitListener;
import org.springframework.amqp.rabbit.connection.CachingConnectionFactory;
import org.springframework.amqp.rabbit.listener.SimpleMessageListenerContainer;
import org.springframework.batch.core.repository.support.ResourcelessJobRepository;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.core.step.tasklet.MethodInvokingTaskletAdapter;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.integration.annotation.ServiceActivator;
import org.springframework.integration.annotation.UseSpelInvoker;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;
import org.springframework.scheduling.support.MethodInvokingRunnable;

class UnsupportedCallersTest {

    public static class Ledger {
        public Result<Void, Failure> book() {
            return Result.ok();
        }

        public Result<Void, Failure> book(String entry) {
            return Result.ok();
        }

        public void plain() {}
    }

    static class Steps {
        @Bean
        Object step(Environment environment) {
            MethodInvokingTaskletAdapter adapter = new MethodInvokingTaskletAdapter();
            adapter.setTargetObject(new Ledger());
            adapter.setTargetMethod(environment.getRequiredProperty("test.method"));
            return new StepBuilder("step", new ResourcelessJobRepository())
                    .tasklet(adapter, new DataSourceTransactionManager(new SimpleDriverDataSource()))
                    .build();
        }
    }

    @Test
    void aBatchAdapterInsideAStepIsNamed() {
        assertThat(App.refusal(() -> App.start(Steps.class, "test.method=book")))
                .contains("Ledger.book()", "MethodInvokingTaskletAdapter", "unwrap()");
        App.start(Steps.class, "test.method=plain").close();
    }

    static class Functions {
        @Bean
        Function<String, Result<String, Failure>> find() {
            return Outcomes::result;
        }

        @Bean
        Function<Result<String, Failure>, String> describe() {
            return Object::toString;
        }
    }

    @Test
    void aFunctionThatIsBoundIsRefused() {
        assertThat(App.refusal(() -> App.start(
                        Functions.class, "test.with=function", "spring.cloud.function.definition=find|describe")))
                .contains("'find'", "unwrap()", Functions.class.getName() + "#find")
                .doesNotContain("describe");
    }

    @ParameterizedTest
    @CsvSource({"function, ''", "function, describe", "'', find"})
    void aFunctionThatIsNotBoundStarts(String with, String definition) {
        assertThatNoException()
                .isThrownBy(() -> App.start(
                                Functions.class, "test.with=" + with, "spring.cloud.function.definition=" + definition)
                        .close());
    }

    static class Adapters {
        @Bean
        static Object adapter(Environment environment, PlainViews views) {
            String method = environment.getRequiredProperty("test.method");
            Object ledger = environment.containsProperty("test.view") ? views.of(new Ledger()) : new Ledger();
            switch (environment.getRequiredProperty("test.adapter")) {
                case "amqp" -> {
                    SimpleMessageListenerContainer container =
                            new SimpleMessageListenerContainer(new CachingConnectionFactory("127.0.0.1"));
                    container.setAutoStartup(false);
                    container.setMessageListener(
                            new org.springframework.amqp.rabbit.listener.adapter.MessageListenerAdapter(
                                    ledger, method));
                    return container;
                }
                case "jms" -> {
                    var adapter = new org.springframework.jms.listener.adapter.MessageListenerAdapter(ledger);
                    adapter.setDefaultListenerMethod(method);
                    return adapter;
                }
                case "redis" -> {
                    return new org.springframework.data.redis.listener.adapter.MessageListenerAdapter(ledger, method);
                }
                default -> {
                    MethodInvokingRunnable job = new MethodInvokingRunnable();
                    job.setTargetObject(ledger);
                    job.setTargetMethod(method);
                    return job;
                }
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"amqp", "jms", "redis", "runnable"})
    void anAdapterThatCallsAMethodByNameIsRefusedUnlessItHasAPlainView(String adapter) {
        assertThat(App.refusal(() -> App.start(Adapters.class, "test.adapter=" + adapter, "test.method=book")))
                .contains("Ledger.book()", "by name");
        App.start(Adapters.class, "test.adapter=" + adapter, "test.method=book", "test.view=true")
                .close();
    }

    static class RabbitBatch {
        @RabbitListener(queues = "batch", batch = "true", autoStartup = "false")
        List<Result<Void, Failure>> each(List<String> texts) {
            return List.of();
        }
    }

    @Test
    void aRabbitBatchListenerThatDiscardsItsResultsFailsStartUp() {
        assertThat(App.refusal(() -> App.start(RabbitBatch.class, "test.with=rabbit")))
                .contains("RabbitBatch.each(List)", "sends no reply");
    }

    static class Expression {
        @UseSpelInvoker
        @ServiceActivator(inputChannel = "in")
        public Result<String, Failure> hear(String text) {
            return Outcomes.result(text);
        }
    }

    @Test
    void anEndpointThatIsCalledByAnExpressionIsNamed() {
        assertThat(App.refusal(() -> App.start(Expression.class, "test.with=integration")))
                .contains("Expression.hear(String)", "@UseSpelInvoker");
    }
}
