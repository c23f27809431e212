package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.MethodParameter;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/** Each handler under /result has a twin under /plain; the two must answer alike, byte for byte. */
class TwinHandlersTest {

    private static App app;

    interface Summary {}

    record Item(@JsonView(Summary.class) String name, String note) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
    interface Animal {}

    record Cat(String name) implements Animal {}

    static final Item ITEM = new Item("é", "n");
    static final List<Animal> CATS = List.of(new Cat("c"));

    static <T> Result<T, Failure> ok(T value) {
        return Result.ok(value);
    }

    static <T> ResponseEntity<T> accepted(T body) {
        return ResponseEntity.accepted().eTag("\"1\"").header("X-A", "1", "2").body(body);
    }

    abstract static class GenericBase<T> {
        abstract List<T> all();

        @GetMapping("/plain/inherited")
        List<T> plainInherited() {
            return all();
        }

        @GetMapping("/result/inherited")
        Result<List<T>, Failure> inherited() {
            return ok(all());
        }
    }

    @RestController
    static class Twins extends GenericBase<Animal> {
        @Override
        List<Animal> all() {
            return CATS;
        }

        @GetMapping("/plain/record")
        Item plainRecord() {
            return ITEM;
        }

        @GetMapping("/result/record")
        Result<Item, Failure> record() {
            return ok(ITEM);
        }

        @GetMapping("/plain/text")
        String plainText() {
            return "é";
        }

        @GetMapping("/result/text")
        Result<String, Failure> text() {
            return ok("é");
        }

        @GetMapping("/plain/bytes")
        byte[] plainBytes() {
            return new byte[] {0, -1};
        }

        @GetMapping("/result/bytes")
        Result<byte[], Failure> bytes() {
            return ok(plainBytes());
        }

        @GetMapping("/plain/resource")
        Resource plainResource() {
            return new ByteArrayResource(new byte[] {1, 2, 3});
        }

        @GetMapping("/result/resource")
        Result<Resource, Failure> resource() {
            return ok(plainResource());
        }

        @GetMapping("/plain/null")
        Item plainNull() {
            return null;
        }

        @GetMapping("/result/null")
        Result<Item, Failure> nothing() {
            return ok(null);
        }

        @GetMapping("/plain/generic")
        List<Animal> plainGeneric() {
            return CATS;
        }

        @GetMapping("/result/generic")
        Result<List<Animal>, Failure> generic() {
            return ok(CATS);
        }

        @GetMapping("/plain/view")
        @JsonView(Summary.class)
        Item plainView() {
            return ITEM;
        }

        @GetMapping("/result/view")
        @JsonView(Summary.class)
        Result<Item, Failure> view() {
            return ok(ITEM);
        }

        @GetMapping(path = "/plain/csv", produces = "text/csv")
        @ResponseStatus(HttpStatus.CREATED)
        String plainCsv() {
            return "a,b";
        }

        @GetMapping(path = "/result/csv", produces = "text/csv")
        @ResponseStatus(HttpStatus.CREATED)
        Result<String, Failure> csv() {
            return ok("a,b");
        }

        @GetMapping("/plain/inner")
        ResponseEntity<List<Animal>> plainInner() {
            return accepted(CATS);
        }

        @GetMapping("/result/inner")
        Result<ResponseEntity<List<Animal>>, Failure> inner() {
            return ok(accepted(CATS));
        }

        @GetMapping("/plain/outer")
        ResponseEntity<List<Animal>> plainOuter() {
            return accepted(CATS);
        }

        @GetMapping("/result/outer")
        ResponseEntity<Result<List<Animal>, Failure>> outer() {
            return accepted(ok(CATS));
        }

        @GetMapping("/plain/stage")
        CompletionStage<List<Animal>> plainStage() {
            return CompletableFuture.supplyAsync(() -> CATS);
        }

        @GetMapping("/result/stage")
        CompletionStage<Result<List<Animal>, Failure>> stage() {
            return CompletableFuture.supplyAsync(() -> ok(CATS));
        }

        @GetMapping("/plain/stream")
        StreamingResponseBody plainStream() {
            return out -> out.write(7);
        }

        @GetMapping("/result/stream")
        Result<StreamingResponseBody, Failure> stream() {
            return ok(plainStream());
        }

        @GetMapping("/plain/advised")
        Integer plainAdvised() {
            return 1;
        }

        @GetMapping("/result/advised")
        Result<Integer, Failure> advised() {
            return ok(1);
        }

        @GetMapping("/plain/named")
        @ResponseStatus(HttpStatus.OK)
        void plainNamed() {}

        @GetMapping("/result/named")
        @ResponseStatus(HttpStatus.OK)
        Result<Void, Failure> named() {
            return Result.ok();
        }

        @GetMapping("/plain/void")
        @ResponseStatus(HttpStatus.NO_CONTENT)
        void plainVoid() {}

        @GetMapping("/result/void")
        Result<Void, Failure> done() {
            return Result.ok();
        }

        @GetMapping("/plain/later")
        @ResponseStatus(HttpStatus.NO_CONTENT)
        CompletionStage<Void> plainLater() {
            return CompletableFuture.runAsync(() -> {});
        }

        @GetMapping("/result/later")
        CompletionStage<Result<Void, Failure>> later() {
            return CompletableFuture.supplyAsync(Result::ok);
        }
    }

    @Controller
    static class Pages {
        @GetMapping("/plain/redirect")
        String plain() {
            return "redirect:/there";
        }

        @GetMapping("/result/redirect")
        Result<String, Failure> result() {
            return ok(plain());
        }
    }

    @ControllerAdvice
    static class Envelope implements ResponseBodyAdvice<Object> {
        @Override
        public boolean supports(MethodParameter type, Class<? extends HttpMessageConverter<?>> converter) {
            return type.getGenericParameterType() == Integer.class;
        }

        @Override
        public Object beforeBodyWrite(
                Object body,
                MethodParameter type,
                MediaType mediaType,
                Class<? extends HttpMessageConverter<?>> converter,
                ServerHttpRequest request,
                ServerHttpResponse response) {
            return Map.of("data", body);
        }
    }

    @BeforeAll
    static void start() {
        app = App.serve(Twins.class, Pages.class, Envelope.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "record",
                "text",
                "bytes",
                "resource",
                "null",
                "generic",
                "inherited",
                "view",
                "csv",
                "inner",
                "outer",
                "stage",
                "stream",
                "advised",
                "named",
                "void",
                "later",
                "redirect"
            })
    void answerAlike(String twin) {
        for (String[] headers : new String[][] {{}, {"If-None-Match", "\"1\""}, {"Range", "bytes=1-1"}}) {
            Reply plain = app.get("/plain/" + twin, headers);
            Reply result = app.get("/result/" + twin, headers);
            assertThat(result.status()).isEqualTo(plain.status()).isLessThan(400);
            assertThat(headersOf(result)).isEqualTo(headersOf(plain));
            assertThat(result.raw().body()).isEqualTo(plain.raw().body());
        }
    }

    @Test
    void theTwinsReallyUseTypesViewsAndAdvice() {
        app.get("/result/generic").hasJson("[{'@type': 'Cat', 'name': 'c'}]");
        app.get("/result/view").hasJson("{'name': 'é'}");
        app.get("/result/advised").hasJson("{'data': 1}");
    }

    private static Map<String, List<String>> headersOf(Reply reply) {
        Map<String, List<String>> headers = new TreeMap<>(reply.raw().headers().map());
        headers.remove("date");
        return headers;
    }
}
