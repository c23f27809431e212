package dev.risky.spring.diagnostics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.CommitOnErr;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Ledger;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.cache.annotation.CacheResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.AdviceMode;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.Ordered;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;

/** What Risky cannot honour does not start, and a correct program does. */
@ExtendWith(OutputCaptureExtension.class)
class UnsupportedUsageTest {

    private static final Result<String, Failure> OK = Result.ok("");

    static class LateFuture {
        @Transactional
        public CompletableFuture<Result<String, Failure>> write() {
            return new CompletableFuture<>();
        }
    }

    static class Unread {
        @Transactional
        public Callable<Result<String, Failure>> write() {
            return () -> OK;
        }
    }

    @EnableCaching
    static class WithJCache {
        @CacheResult
        public CompletableFuture<Result<String, Failure>> load() {
            return new CompletableFuture<>();
        }
    }

    @EnableCaching
    static class SyncFuture {
        @Cacheable(cacheNames = "things", sync = true)
        public Future<Result<String, Failure>> load() {
            return new CompletableFuture<>();
        }
    }

    @EnableTransactionManagement(mode = AdviceMode.ASPECTJ)
    static class WovenTransaction {
        @Transactional
        public Result<String, Failure> write() {
            return OK;
        }
    }

    @EnableCaching(mode = AdviceMode.ASPECTJ)
    static class WovenCache {
        @Cacheable("things")
        public Result<String, Failure> load() {
            return OK;
        }
    }

    static class TooEarly {
        @Risky
        public Result<String, Failure> load() {
            return OK;
        }
    }

    @Import(TooEarly.class)
    static class NeedsItEarly implements BeanPostProcessor, Ordered {
        NeedsItEarly(TooEarly bean) {}

        @Override
        public int getOrder() {
            return 0;
        }
    }

    @Risky
    @SuppressWarnings("risky:declaration") // The mistake that is tested.
    static class UntypedCarrier {
        public <E> Optional<Result<String, E>> load() {
            return Optional.empty();
        }
    }

    record Box<T>(T content) {}

    static class Boxed {
        @Transactional
        public Box<Result<String, Failure>> write() {
            return new Box<>(OK);
        }
    }

    static class Hidden {
        @Risky
        @SuppressWarnings({"UnusedMethod", "risky:declaration"})
        private Result<String, Failure> load() {
            return OK;
        }
    }

    static Stream<Arguments> refusals() {
        return Stream.of(
                Arguments.of(WithJCache.class, WithJCache.class, "load", "Use Spring's @Cacheable"),
                Arguments.of(SyncFuture.class, SyncFuture.class, "load", "Declare CompletableFuture"),
                Arguments.of(WovenTransaction.class, WovenTransaction.class, "write", "default proxy mode"),
                Arguments.of(WovenCache.class, WovenCache.class, "load", "default proxy mode"),
                Arguments.of(NeedsItEarly.class, TooEarly.class, "load", "ObjectProvider or @Lazy"),
                Arguments.of(UntypedCarrier.class, UntypedCarrier.class, "load", "Name it"),
                Arguments.of(Boxed.class, Boxed.class, "write", "cannot see into its Box"),
                Arguments.of(Hidden.class, Hidden.class, "load", "neither private nor final"));
    }

    @ParameterizedTest
    @MethodSource("refusals")
    void aRefusalNamesTheMethodTheFixAndAnEntryThatAcceptsIt(Class<?> bean, Class<?> owner, String method, String fix) {
        String entry = owner.getName() + "#" + method;

        assertThat(App.refusal(() -> App.start(Ledger.Unmanaged.class, bean)))
                .contains(owner.getSimpleName() + "." + method + "()", fix, "add " + entry + " to risky.allow");
        assertThatNoException()
                .isThrownBy(() -> App.start(Ledger.Unmanaged.class, bean, "risky.allow=" + entry)
                        .close());
    }

    @ParameterizedTest
    @ValueSource(strings = {"org.springframework.cache.annotation.Cacheable", "Cacheable", "Async, Cacheable"})
    void anAnnotationsNameAcceptsTheRefusalsAboutIt(String allowed) {
        assertThatNoException()
                .isThrownBy(() ->
                        App.start(SyncFuture.class, "risky.allow=" + allowed).close());
    }

    @EnableCaching
    static class TwoAnnotations {
        @Transactional(readOnly = true)
        @Cacheable(cacheNames = "things", sync = true)
        public Future<Result<String, Failure>> load() {
            return new CompletableFuture<>();
        }
    }

    @Test
    void anotherAnnotationOfTheMethodDoesNotAcceptIt() {
        assertThat(App.refusal(
                        () -> App.start(Ledger.Unmanaged.class, TwoAnnotations.class, "risky.allow=Transactional")))
                .contains("TwoAnnotations.load()");
    }

    @Test
    void oneReportHasEveryFindingThatIsNotAccepted() {
        assertThat(App.refusal(() -> App.start(
                        SyncFuture.class,
                        WithJCache.class,
                        Hidden.class,
                        "risky.allow[0]=" + WithJCache.class.getName() + "#load")))
                .contains("SyncFuture.load()", "Hidden.load()")
                .doesNotContain("WithJCache");
    }

    @EnableCaching
    @EnableAsync
    static class Enabling {}

    @Lazy
    static class NotYetMade {
        @Cacheable(cacheNames = "things", sync = true)
        public Future<Result<String, Failure>> load() {
            return new CompletableFuture<>();
        }

        @Async
        @SuppressWarnings("risky:declaration") // The mistake that is tested.
        public Result<String, Failure> run() {
            return OK;
        }
    }

    @Test
    void aLazyBeanIsRefusedAtStartUp() {
        assertThat(App.refusal(() -> App.start(Enabling.class, NotYetMade.class)))
                .contains("NotYetMade.load()", "NotYetMade.run()");
    }

    @ParameterizedTest
    @ValueSource(classes = {LateFuture.class, Unread.class})
    void aLimitThatPlainSpringSharesIsOnlyAdvice(Class<?> bean, CapturedOutput output) {
        App.start(Ledger.Unmanaged.class, bean).close();

        assertThat(output.getAll().lines().filter(line -> line.contains(bean.getSimpleName() + ".write()")))
                .singleElement()
                .asString()
                .contains("WARN", "make the method @Async");
    }

    @EnableTransactionManagement(mode = AdviceMode.ASPECTJ)
    @Transactional(readOnly = true)
    static class WovenReading {
        public Result<String, Failure> load() {
            return OK;
        }
    }

    @Async
    @EnableAsync
    static class AsyncWithHelper {
        public CompletableFuture<Result<String, Failure>> run() {
            return CompletableFuture.completedFuture(helper());
        }

        private Result<String, Failure> helper() {
            return OK;
        }
    }

    @Transactional
    static class WithinReach {
        @Async
        public CompletableFuture<Result<String, Failure>> async() {
            return CompletableFuture.completedFuture(OK);
        }

        @Transactional(readOnly = true)
        public CompletableFuture<Result<String, Failure>> reading() {
            return new CompletableFuture<>();
        }

        @CommitOnErr
        public CompletableFuture<Result<String, Failure>> committing() {
            return new CompletableFuture<>();
        }

        public CompletableFuture<String> plain() {
            return new CompletableFuture<>();
        }

        public Predicate<Result<String, Failure>> test() {
            return Result::isOk;
        }

        public List<Result<String, Failure>> many() {
            return List.of();
        }
    }

    @ParameterizedTest
    @ValueSource(classes = {WithinReach.class, WovenReading.class, AsyncWithHelper.class})
    void aCorrectProgramStartsWithNoWarning(Class<?> bean, CapturedOutput output) {
        App.start(Ledger.Unmanaged.class, bean).close();
        assertThat(output).contains("Started").doesNotContain("WARN");
    }
}
