package dev.risky.spring.aop;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.RETURNS_DEEP_STUBS;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.doThrow;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;

@SpringBootTest(
        classes = {SpiesTest.Application.class, App.Metered.class},
        webEnvironment = SpringBootTest.WebEnvironment.NONE)
class SpiesTest {

    @EnableAutoConfiguration
    @Import(Finder.class)
    static class Application {}

    static class Finder {
        @Risky
        public Result<String, Failure> find(String key) {
            return Result.ok("real");
        }

        @Risky
        public CompletableFuture<Result<String, Failure>> findLater() {
            return completedFuture(Result.ok("real"));
        }
    }

    @MockitoSpyBean
    Finder spy;

    @Autowired
    MeterRegistry registry;

    @Test
    @SuppressWarnings("FutureReturnValueIgnored")
    void aSpyIsStubbedAndVerifiedThroughItsProxy() {
        doReturn(Result.ok("stub")).when(spy).find("a");
        doThrow(new IllegalStateException()).when(spy).find("b");
        doReturn(completedFuture(Result.ok("stub"))).when(spy).findLater();

        assertThat(List.of(spy.find("a"), spy.findLater().join(), spy.find("c")))
                .containsExactly(Result.ok("stub"), Result.ok("stub"), Result.ok("real"));
        assertThat(spy.find("b").unwrapErr().code()).isEqualTo("unexpected");
        verify(spy, times(3)).find(any());
        assertThat(registry.get("risky.calls").tags("method", "find").counters().stream()
                        .mapToDouble(Counter::count)
                        .sum())
                .isEqualTo(3);
    }

    @Test
    void aResultItselfCannotBeMocked() {
        assertThat(mock(Finder.class).find("a")).isNull();
        assertThatThrownBy(() -> mock(Result.class)).hasMessageContaining("Sealed");
        assertThatThrownBy(() -> mock(Finder.class, RETURNS_DEEP_STUBS).find("a"))
                .hasMessageContaining("Sealed");
    }
}
