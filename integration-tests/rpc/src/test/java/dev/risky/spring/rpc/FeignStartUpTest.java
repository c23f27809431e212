package dev.risky.spring.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import feign.Feign;
import feign.RequestLine;
import feign.Response;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.cloud.openfeign.EnableFeignClients;
import org.springframework.cloud.openfeign.FeignClient;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;

/** No client here sends a request, and nothing injects one, so Spring Cloud would build them only on first use. */
class FeignStartUpTest {

    private static final String URL = "http://127.0.0.1";

    @FeignClient(name = "books", url = URL)
    interface Books {
        @GetMapping("/")
        Result<String, Failure> first();

        @GetMapping("/")
        String plain();
    }

    @FeignClient(name = "odd", url = URL)
    interface Odd {
        @GetMapping("/")
        CompletableFuture<Result<String, Failure>> later();

        @GetMapping("/")
        Result<Response, Failure> raw();

        default CompletableFuture<Result<String, Failure>> own() {
            return CompletableFuture.completedFuture(Result.ok("own"));
        }
    }

    interface Lines {
        @RequestLine("GET /")
        Result<String, Failure> first();
    }

    @EnableFeignClients(clients = Books.class)
    static class WithBooks {}

    @EnableFeignClients(clients = Odd.class)
    static class WithOdd {}

    static class ByHand {
        @Bean
        Lines lines() {
            return Feign.builder().target(Lines.class, URL);
        }
    }

    @Test
    void aReturnTypeThatCannotWorkIsRefused() {
        assertThat(App.refusal(() -> App.start(WithOdd.class, "test.with=cloud")))
                .contains("Odd.later", "outermost", "Odd.raw", "cannot read a Response")
                .doesNotContain("Odd.own");
    }

    @Test
    void aResultIsRefusedWithTheSwitchOff() {
        assertThat(App.refusal(() -> App.start(WithBooks.class, "test.with=cloud", "risky.feign.enabled=false")))
                .contains("Books.first", "risky.feign.enabled is off")
                .doesNotContain("Books.plain");
    }

    @Test
    void riskyAllowAcceptsTheRefusal() {
        try (App app =
                App.start(WithBooks.class, "test.with=cloud", "risky.feign.enabled=false", "risky.allow=FeignClient")) {
            assertThat(app.bean(Books.class).toString()).contains(URL);
        }
    }

    @Test
    void aBeanBuiltWithoutTheCapabilityIsRefused() {
        assertThat(App.refusal(() -> App.start(ByHand.class))).contains("Lines.first", "riskyFeignCapability");
    }
}
