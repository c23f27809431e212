package dev.risky.spring.web;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.web.Parts.Item;
import jakarta.servlet.http.HttpServletResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.MethodParameter;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.AsyncHandlerMethodReturnValueHandler;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;
import org.springframework.web.servlet.mvc.method.annotation.RequestResponseBodyMethodProcessor;

/** An application puts a return value handler of its own at the head of Spring's list, and so ahead of Risky's. */
class OwnReturnValueHandlerTest {

    /** Puts every body of the controller inside an object, as many applications do. */
    static class Envelope implements HandlerMethodReturnValueHandler {
        private final HandlerMethodReturnValueHandler writer;

        Envelope(RequestMappingHandlerAdapter adapter) {
            writer = new RequestResponseBodyMethodProcessor(adapter.getMessageConverters());
            List<HandlerMethodReturnValueHandler> handlers = new ArrayList<>(adapter.getReturnValueHandlers());
            handlers.add(0, this);
            adapter.setReturnValueHandlers(handlers);
        }

        @Override
        public boolean supportsReturnType(MethodParameter type) {
            return type.getContainingClass() == Items.class
                    && !CompletionStage.class.isAssignableFrom(type.getParameterType());
        }

        @Override
        public void handleReturnValue(
                Object value, MethodParameter type, ModelAndViewContainer mav, NativeWebRequest request)
                throws Exception {
            Object body = value instanceof ResponseEntity<?> entity ? entity.getBody() : value;
            writer.handleReturnValue(Map.of("data", body), type, mav, request);
        }
    }

    @RestController
    static class Items {
        @GetMapping("/plain")
        Item plain() {
            return Parts.ITEM;
        }

        @GetMapping("/result/{found}")
        Result<Item, Failure> result(@PathVariable boolean found) {
            return found ? Result.ok(plain()) : Result.err(Failure.notFound("No such item"));
        }

        @GetMapping("/entity/{found}")
        ResponseEntity<Result<Item, Failure>> entity(@PathVariable boolean found) {
            return ResponseEntity.ok(result(found));
        }

        @GetMapping("/optional/{found}")
        Optional<Result<Item, Failure>> optional(@PathVariable boolean found) {
            return Optional.of(result(found));
        }

        @GetMapping("/later/{found}")
        CompletionStage<Result<Item, Failure>> later(@PathVariable boolean found) {
            return completedFuture(result(found));
        }

        @GetMapping("/inner-later/{found}")
        Result<CompletionStage<Item>, Failure> innerLater(@PathVariable boolean found) {
            return result(found).map(item -> completedFuture(item));
        }

        @GetMapping("/undeclared/{found}")
        Object undeclared(@PathVariable boolean found) {
            return result(found);
        }
    }

    private static App app;

    @BeforeAll
    static void start() {
        app = App.serve(Items.class, Envelope.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @ParameterizedTest
    @ValueSource(strings = {"/result", "/entity", "/optional", "/later", "/inner-later", "/undeclared"})
    void theHandlerGetsAnOksValue(String path) {
        assertThat(app.get(path + "/true").text())
                .startsWith("{\"data\":")
                .isEqualTo(app.get("/plain").text());
    }

    @ParameterizedTest
    @ValueSource(strings = {"/result", "/entity", "/optional", "/later", "/inner-later", "/undeclared"})
    void anErrIsAProblemAndNeverReachesTheHandler(String path) {
        assertThat(app.get(path + "/false").status()).isEqualTo(404);
        assertThat(app.get(path + "/false").text()).contains("No such item").doesNotContain("data");
    }

    /** Spring asks this handler first for an {@code Item}, although it is last in the list. */
    static class ByValue implements AsyncHandlerMethodReturnValueHandler, WebMvcConfigurer {
        @Override
        public void addReturnValueHandlers(List<HandlerMethodReturnValueHandler> handlers) {
            handlers.add(this);
        }

        @Override
        public boolean isAsyncReturnValue(Object value, MethodParameter type) {
            return value instanceof Item;
        }

        @Override
        public boolean supportsReturnType(MethodParameter type) {
            return type.getParameterType() == Item.class;
        }

        @Override
        public void handleReturnValue(
                Object value, MethodParameter type, ModelAndViewContainer mav, NativeWebRequest request) {
            mav.setRequestHandled(true);
            request.getNativeResponse(HttpServletResponse.class).setStatus(202);
        }
    }

    @Test
    void anAsynchronousHandlerGetsAnOksValueToo() {
        try (App other = App.serve(Items.class, ByValue.class)) {
            assertThat(other.get("/plain").status()).isEqualTo(202);
            assertThat(other.get("/result/true").status()).isEqualTo(202);
            assertThat(other.get("/result/false").status()).isEqualTo(404);
        }
    }
}
