package dev.risky.spring.web;

import static dev.risky.spring.web.Parts.CATS;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.concurrent.AsyncResult;
import dev.risky.spring.App;
import dev.risky.spring.Compiled;
import dev.risky.spring.Logged;
import dev.risky.spring.Reply;
import dev.risky.spring.web.Parts.Animal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.assertj.core.api.SoftAssertions;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServerHttpRequest;
import org.springframework.http.server.ServerHttpResponse;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.mvc.method.annotation.ResponseBodyAdvice;

/** Each handler with a Result has a twin with the plain value; the two must answer alike, byte for byte. */
class TwinHandlersTest {

    private static final String HEAD = """
            package generated;
            import dev.risky.*;
            import dev.risky.spring.web.Parts;
            import java.util.*;
            import java.util.concurrent.*;
            import org.springframework.core.io.Resource;
            import org.springframework.http.*;
            import org.springframework.web.bind.annotation.*;
            import org.springframework.web.context.request.async.*;
            import org.springframework.web.servlet.mvc.method.annotation.*;
            import static dev.risky.spring.web.Parts.*;
            @RestController public class Twins {
            """;

    private static final Map<Server, App> apps = new EnumMap<>(Server.class);

    @RegisterExtension
    final Logged errors = new Logged("ROOT", Level.ERROR);

    interface Summary {}

    record Item(@JsonView(Summary.class) String name, String note) {}

    static final Item ITEM = new Item("é", "n");

    static <T> Result<T, Failure> ok(T value) {
        return Result.ok(value);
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

        @GetMapping("/plain/async")
        CompletionStage<List<Animal>> plainAsync() {
            return CompletableFuture.supplyAsync(() -> CATS);
        }

        @GetMapping("/result/async")
        AsyncResult<List<Animal>, Failure> async() {
            return AsyncResult.of(CompletableFuture.supplyAsync(() -> ok(CATS)));
        }

        @GetMapping("/plain/unchanged")
        ResponseEntity<Item> plainUnchanged() {
            return ResponseEntity.ok().eTag("\"1\"").body(ITEM);
        }

        @GetMapping("/result/unchanged")
        ResponseEntity<Result<Item, Failure>> unchanged() {
            return ResponseEntity.ok().eTag("\"1\"").body(ok(ITEM));
        }

        @GetMapping("/list")
        List<Result<Integer, Failure>> list() {
            return List.of(ok(1), Result.err(Failure.conflict("No")));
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
    static void start(@TempDir Path folder) throws IOException {
        String source = Twin.all().stream()
                .flatMap(twin -> Stream.of(twin, twin.plain()))
                .distinct()
                .map(Twin::handler)
                .collect(Collectors.joining("", HEAD, "}"));
        Class<?> generated = ClassUtils.resolveClassName("generated.Twins", Compiled.in(folder, "Twins", source));
        for (Server server : Server.values()) {
            apps.put(server, server.serve(generated, Twins.class, Pages.class, Envelope.class));
        }
    }

    @AfterAll
    static void stop() {
        apps.values().forEach(App::close);
    }

    @ParameterizedTest
    @EnumSource
    void anOkIsThePlainValueInEveryShape(Server server) {
        SoftAssertions.assertSoftly(softly -> Twin.all()
                .forEach(twin -> softly.check(() -> answerAlike(
                        server, twin.path() + "?outcome=ok", twin.plain().path() + "?outcome=ok"))));
        assertThat(errors.messages()).isEmpty();
    }

    @ParameterizedTest
    @EnumSource
    void anErrIsAProblemInEveryShape(Server server) {
        App app = apps.get(server);
        for (Twin twin : Twin.all()) {
            Reply refusal = app.get(twin.path() + "?outcome=refusal", "If-None-Match", "\"1\"")
                    .isProblem(409, "conflict");
            assertThat(refusal.header("Set-Cookie") + refusal.header("ETag"))
                    .as(twin.name())
                    .isEqualTo(twin.hasEntityAroundResult() ? "a=1, b=2" : "");
            app.get(twin.path() + "?outcome=fault").isProblem(503, "unavailable");
        }
        assertThat(errors.messages()).hasSameSizeAs(Twin.all()).allMatch(line -> line.contains("answered 503"));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"inherited", "view", "csv", "async", "unchanged", "advised", "named", "void", "later", "redirect"
            })
    void whatElseAHandlerDeclaresHolds(String twin) {
        for (Server server : Server.values()) {
            answerAlike(server, "/result/" + twin, "/plain/" + twin);
        }
    }

    private static void answerAlike(Server server, String resultPath, String plainPath) {
        for (String[] headers :
                new String[][] {{}, {"If-None-Match", "\"1\"", "Range", "bytes=1-1"}, {"Range", "bytes=1-1"}}) {
            Reply plain = apps.get(server).get(plainPath, headers);
            Reply result = apps.get(server).get(resultPath, headers);
            assertThat(plain.status()).as(plainPath).isLessThan(400);
            assertThat(result.whole()).as(resultPath).isEqualTo(plain.whole());
        }
    }

    @Test
    void aResultInsideABodyKeepsItsStoredForm() {
        apps.get(Server.TOMCAT)
                .get("/list")
                .hasJson("[{'ok': 1}, {'err': {'code': 'conflict', 'status': 409, 'message': 'No'}}]");
    }

    @Test
    void theTwinsReallyUseTypesViewsAndAdvice() {
        App app = apps.get(Server.TOMCAT);
        app.get("/RESULT_GENERIC?outcome=ok").hasJson("[{'@type': 'Cat', 'name': 'c'}]");
        app.get("/result/view").hasJson("{'name': 'é'}");
        app.get("/result/advised").hasJson("{'data': 1}");
    }
}
