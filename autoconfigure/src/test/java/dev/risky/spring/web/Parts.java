package dev.risky.spring.web;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.risky.Failure;
import dev.risky.Result;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.springframework.core.io.ByteArrayResource;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpEntity;
import org.springframework.http.ResponseEntity;
import org.springframework.web.context.request.async.DeferredResult;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;
import org.springframework.web.servlet.mvc.method.annotation.StreamingResponseBody;

/** What the generated twins are made of. */
public final class Parts {

    public record Item(String name) {}

    @JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME)
    public interface Animal {}

    public record Cat(String name) implements Animal {}

    public static final Item ITEM = new Item("é");
    public static final List<Animal> CATS = List.of(new Cat("c"));

    private Parts() {}

    public static <T> Result<T, Failure> result(String outcome, T value) {
        return switch (outcome) {
            case "ok" -> Result.ok(value);
            case "refusal" -> Result.err(Failure.conflict("No"));
            default -> Result.err(Failure.unavailable("Down"));
        };
    }

    public static <T> HttpEntity<T> entity(T body) {
        return new HttpEntity<>(body, response(body).getHeaders());
    }

    public static <T> ResponseEntity<T> response(T body) {
        return ResponseEntity.accepted()
                .eTag("\"1\"")
                .header("Set-Cookie", "a=1", "b=2")
                .body(body);
    }

    public static <T> ResponseEntity<T> ok(T body) {
        return ResponseEntity.ok().headers(response(body).getHeaders()).body(body);
    }

    public static <T> Future<T> polled(T value) {
        FutureTask<T> task = new FutureTask<>(() -> value);
        task.run();
        return task;
    }

    public static <T> Callable<T> callable(T value) {
        return () -> value;
    }

    public static <T> DeferredResult<T> deferred(T value) {
        DeferredResult<T> result = new DeferredResult<>();
        result.setResult(value);
        return result;
    }

    public static <T> Object object(T value) {
        return value;
    }

    public static Resource resource() {
        return new ByteArrayResource(new byte[] {1, 2, 3});
    }

    public static StreamingResponseBody stream() {
        return out -> out.write(7);
    }

    public static SseEmitter events() {
        SseEmitter emitter = new SseEmitter();
        try {
            emitter.send("hello");
        } catch (IOException impossible) {
            throw new UncheckedIOException(impossible);
        }
        emitter.complete();
        return emitter;
    }
}
