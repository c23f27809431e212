package dev.risky.spring.frameworks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.listener.Outcomes;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.batch.core.repository.support.ResourcelessJobRepository;
import org.springframework.batch.core.step.builder.StepBuilder;
import org.springframework.batch.core.step.tasklet.MethodInvokingTaskletAdapter;
import org.springframework.context.annotation.Bean;
import org.springframework.core.env.Environment;
import org.springframework.integration.annotation.ServiceActivator;
import org.springframework.integration.annotation.UseSpelInvoker;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.SimpleDriverDataSource;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import reactor.core.publisher.Mono;

class UnsupportedCallersTest {

    public static class Ledger {
        public Result<Void, Failure> book() {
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

    @EnableScheduling
    static class ReactiveJob {
        @Scheduled(fixedDelay = 60_000)
        Result<Mono<Void>, Failure> run() {
            return Result.ok(Mono.empty());
        }
    }

    @Test
    void aJobsPublisherInsideAResultIsNamed() {
        assertThat(App.refusal(() -> App.start(ReactiveJob.class))).contains("ReactiveJob.run()", "publisher itself");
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
