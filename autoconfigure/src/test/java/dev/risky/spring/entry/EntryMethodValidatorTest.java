package dev.risky.spring.entry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import com.acme.jobs.Annotations.ApiMapping;
import com.acme.jobs.Annotations.Audited;
import com.acme.jobs.Annotations.QueueWorker;
import com.acme.jobs.Annotations.TopicListener;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.PlainViews;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.actuate.endpoint.annotation.ReadOperation;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.event.EventListener;
import org.springframework.samples.clinic.Clinic;
import reactor.core.publisher.Flux;

class EntryMethodValidatorTest {

    @Retention(RetentionPolicy.RUNTIME)
    @interface OwnHandler {}

    @Retention(RetentionPolicy.RUNTIME)
    @QueueWorker("nightly")
    @interface Nightly {}

    static class ByEnding {
        @QueueWorker
        Result<Void, Failure> run() {
            return Result.ok();
        }
    }

    static class ByMetaAnnotation {
        @Nightly
        Result<Void, Failure> run() {
            return Result.ok();
        }
    }

    static class ByList {
        @ReadOperation
        Result<Void, Failure> run() {
            return Result.ok();
        }
    }

    static class OnMessageMapping {
        @TopicListener
        Result<Void, Failure> run() {
            return Result.ok();
        }
    }

    static class AlsoAdapted {
        @ApiMapping
        @QueueWorker
        Result<Void, Failure> run() {
            return Result.ok();
        }
    }

    @Lazy
    static class NotYetCreated {
        @QueueWorker
        Result<Void, Failure> run() {
            return Result.ok();
        }
    }

    static class InAnyWrapper {
        @QueueWorker
        Flux<Map<String, List<Result<Void, Failure>>>> run() {
            return Flux.empty();
        }
    }

    interface Job<T> {
        @QueueWorker
        T run();
    }

    static class Inherited implements Job<Result<Void, Failure>> {
        @Override
        public Result<Void, Failure> run() {
            return Result.ok();
        }
    }

    @ParameterizedTest
    @ValueSource(
            classes = {
                ByEnding.class,
                ByMetaAnnotation.class,
                ByList.class,
                OnMessageMapping.class,
                AlsoAdapted.class,
                NotYetCreated.class,
                InAnyWrapper.class,
                Inherited.class,
                Clinic.Reminders.class
            })
    void aMethodThatNoAdapterKnowsFailsStartUpWithThreeFixes(Class<?> bean) {
        assertThat(App.refusal(() -> App.start(bean)))
                .contains(
                        bean.getSimpleName() + ".run()",
                        "no adapter",
                        "unwrap()",
                        "PlainViews",
                        bean.getName() + "#run to risky.allow");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "QueueWorker",
                "Nightly",
                "com.acme.jobs.Annotations$QueueWorker",
                "dev.risky.spring.entry.EntryMethodValidatorTest$ByMetaAnnotation#run"
            })
    void anEntryInRiskyAllowAcceptsIt(String entry) {
        assertThatNoException()
                .isThrownBy(() -> App.start(ByMetaAnnotation.class, "risky.allow=" + entry)
                        .close());
    }

    static class Correct {
        @OwnHandler
        Result<Void, Failure> ownAnnotation() {
            return Result.ok();
        }

        @Audited
        Result<Void, Failure> otherAnnotation() {
            return Result.ok();
        }

        @ApiMapping
        Result<Void, Failure> composedOfAnAdaptedOne() {
            return Result.ok();
        }

        @QueueWorker
        String plainType() {
            return "done";
        }
    }

    @Test
    void aCorrectProgramStarts() {
        assertThatNoException().isThrownBy(() -> App.start(Correct.class).close());
    }

    static class Framework {
        Framework(PlainViews views, ByEnding worker) {
            views.of(worker);
        }
    }

    @Test
    void aViewThatIsMadeDuringStartUpExemptsOnlyItsOwnClass() {
        assertThat(App.refusal(() -> App.start(ByEnding.class, ByList.class, Framework.class)))
                .contains("ByList.run()")
                .doesNotContain("ByEnding");
    }

    static class Listener {
        @EventListener
        Result<Void, Failure> run(String event) {
            return Result.ok();
        }
    }

    @Test
    void anAdapterThatIsSwitchedOffIsNamed() {
        assertThat(App.refusal(() -> App.start(Listener.class, "risky.listener.enabled=false")))
                .contains("Listener.run(String)", "risky.listener.enabled is off");
    }

    static class BehindAnInterface {
        @Bean
        @Lazy
        Job<?> job() {
            return new Inherited();
        }
    }

    @Test
    void aLazyBeanWhoseClassIsUnknownAtStartUpFailsWhenItIsCreated() {
        try (App app = App.start(BehindAnInterface.class)) {
            assertThat(App.refusal(() -> app.bean(Job.class))).contains("Inherited.run()");
        }
    }
}
