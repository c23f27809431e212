package dev.risky.spring.aop;

import static org.assertj.core.api.Assertions.assertThat;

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
import java.util.stream.Stream;
import javax.cache.annotation.CacheResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.context.annotation.AdviceMode;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;
import org.springframework.scheduling.annotation.Async;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;

/** What Risky cannot honour, it says. */
@ExtendWith(OutputCaptureExtension.class)
class ShortfallsTest {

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
        public Result<String, Failure> load() {
            return OK;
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
    static class UntypedCarrier {
        public <E> Optional<Result<String, E>> load() {
            return Optional.empty();
        }
    }

    static Stream<Arguments> outOfReach() {
        return Stream.of(
                Arguments.of(LateFuture.class, "LateFuture.write()", "make the method @Async"),
                Arguments.of(Unread.class, "Unread.write()", "returns the Result itself"),
                Arguments.of(WithJCache.class, "WithJCache.load()", "Use Spring's @Cacheable"),
                Arguments.of(SyncFuture.class, "SyncFuture.load()", "Declare CompletableFuture"),
                Arguments.of(WovenTransaction.class, "WovenTransaction.write()", "default proxy mode"),
                Arguments.of(WovenCache.class, "WovenCache.load()", "default proxy mode"),
                Arguments.of(NeedsItEarly.class, "TooEarly.load()", "ObjectProvider or @Lazy"),
                Arguments.of(UntypedCarrier.class, "UntypedCarrier.load()", "Name it"));
    }

    @ParameterizedTest
    @MethodSource("outOfReach")
    void itIsOneWarningOrUnderStrictnessAFailure(Class<?> bean, String method, String fix, CapturedOutput output) {
        App.start(Ledger.Unmanaged.class, bean).close();
        List<String> said =
                output.getAll().lines().filter(line -> line.contains(method)).toList();
        assertThat(said).singleElement().asString().contains("WARN", fix);

        assertThat(App.refusal(() -> App.start(Ledger.Unmanaged.class, bean, "risky.strict=true")))
                .contains(method, fix);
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

        public List<Result<String, Failure>> many() {
            return List.of();
        }
    }

    @Test
    void whatIsSafeStartsUnderStrictness(CapturedOutput output) {
        App.start(Ledger.Unmanaged.class, WithinReach.class, "risky.strict=true")
                .close();
        assertThat(output).contains("Started").doesNotContain("WARN");
    }
}
