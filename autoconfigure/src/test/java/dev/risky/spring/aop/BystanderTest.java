package dev.risky.spring.aop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.springframework.aop.Advisor;
import org.springframework.aop.aspectj.annotation.AnnotationAwareAspectJAutoProxyCreator;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.ListFactoryBean;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.Bean;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.transaction.annotation.Transactional;

/** A method that cannot return a Result runs as it does on a bean that has nothing of Risky's. */
class BystanderTest {

    @EnableCaching
    static class Caching {}

    static class Plain {
        @Transactional
        @Cacheable("frames")
        public List<String> advised() {
            return frames();
        }

        @Transactional
        public Optional<List<String>> optional() {
            return Optional.of(frames());
        }

        public List<String> unadvised() {
            return frames();
        }

        @Transactional
        public <T> T open(Supplier<T> work) {
            return work.get();
        }

        /** Between the test and the method, less the generated classes. */
        private static List<String> frames() {
            return StackWalker.getInstance()
                    .walk(frames -> frames.takeWhile(
                                    frame -> !frame.getClassName().equals(BystanderTest.class.getName()))
                            .map(StackWalker.StackFrame::getClassName)
                            .filter(name -> !name.contains("$$"))
                            .toList());
        }
    }

    static class WithRisky extends Plain {
        @Risky
        @Transactional
        @Cacheable("frames")
        public Result<String, Failure> unrelated() {
            return Result.ok("");
        }
    }

    private static List<List<String>> framesOf(Object... parts) {
        try (App app = App.start(parts)) {
            Plain bean = app.bean(Plain.class);
            return List.of(bean.advised(), bean.optional().orElseThrow(), bean.unadvised());
        }
    }

    @Test
    void aPlainMethodHasTheSameStackFramesAsWithoutRisky() {
        assertThat(framesOf(Ledger.Managed.class, Caching.class, WithRisky.class))
                .isEqualTo(framesOf(Ledger.Managed.class, Caching.class, Plain.class, App.WITHOUT_RISKY))
                .noneMatch(List::isEmpty);
    }

    @Test
    void aPlainValueOfAnOpenMethodComesBackAsItIs() {
        try (App app = App.start(Ledger.Managed.class, Caching.class, WithRisky.class)) {
            for (Object value : List.of("text", Optional.empty(), new CompletableFuture<>())) {
                assertThat(app.bean(Plain.class).open(() -> value)).isSameAs(value);
            }
            assertThat(app.bean(Plain.class).<Object>open(() -> null)).isNull();
        }
    }

    static class UntypedFactory {
        /** Spring must make it, and what it needs, to learn the type of its product. */
        @Bean
        static FactoryBean<?> untyped(Plain needed) {
            ListFactoryBean factory = new ListFactoryBean();
            factory.setSourceList(List.of(needed));
            return factory;
        }
    }

    @Test
    void riskyMakesNoBeanBeforeItCanBeProxied() {
        // Boot's own method validation does make it.
        String noValidation = "spring.autoconfigure.exclude="
                + "org.springframework.boot.autoconfigure.validation.ValidationAutoConfiguration,"
                + "org.springframework.boot.validation.autoconfigure.ValidationAutoConfiguration";
        try (App app = App.start(UntypedFactory.class, WithRisky.class, noValidation)) {
            assertThat(((Advised) app.bean(Plain.class)).getAdvisors())
                    .hasAtLeastOneElementOfType(ResultAspectAdvisor.class);
        }
    }

    @Test
    void noBeanIsMatchedAgainstAnAspectJPointcut() {
        try (App app = App.start(Ledger.Managed.class, Caching.class, WithRisky.class)) {
            List<Advisor> candidates = ReflectionTestUtils.invokeMethod(
                    app.bean(AnnotationAwareAspectJAutoProxyCreator.class), "findCandidateAdvisors");
            assertThat(candidates)
                    .hasAtLeastOneElementOfType(ResultAspectAdvisor.class)
                    .noneMatch(advisor -> advisor.getClass().getPackageName().contains(".aspectj"));
        }
    }
}
