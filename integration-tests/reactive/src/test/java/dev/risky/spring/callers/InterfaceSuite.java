package dev.risky.spring.callers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.ConformanceSuite;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.WayOut;
import dev.risky.spring.conformance.Wrapper;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.reactivestreams.Publisher;
import org.springframework.aop.support.AopUtils;
import org.springframework.core.CoroutinesUtils;
import org.springframework.core.KotlinDetector;
import org.springframework.http.ResponseEntity;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * The suite for an interface that Spring implements. A cell's method has no body, so a way out is what the database or
 * the server does, and the outcome is what the caller gets.
 */
abstract class InterfaceSuite extends ConformanceSuite {

    static final String NOTHING = "nothing";

    @Override
    protected boolean has(WayOut way) {
        return way != WayOut.EARLY_RETURN;
    }

    /** Describes an Err in the words of the twin's outcome that it stands for. */
    abstract String describe(Failure failure);

    /** Returns whether the cell's method must give an Err in place of this exception. */
    abstract boolean convertsExceptions(Cell cell, WayOut way);

    /** Calls the cell's method, waits for all that it gives, and describes that. */
    String outcomeOf(Cell cell, WayOut way, Object implementation, Object... arguments) {
        Method method = classOf(cell).getDeclaredMethods()[0];
        try {
            return describeValue(
                    KotlinDetector.isSuspendingFunction(method)
                            ? CoroutinesUtils.invokeSuspendingFunction(
                                    method, implementation, Arrays.copyOf(arguments, method.getParameterCount()))
                            : AopUtils.invokeJoinpointUsingReflection(implementation, method, arguments));
        } catch (Throwable thrown) {
            assertThat(convertsExceptions(cell, way))
                    .as("%s came in place of an Err", thrown)
                    .isFalse();
            return describe(thrown);
        }
    }

    static String describe(Throwable thrown) {
        return "failure " + thrown.getClass().getSimpleName();
    }

    private String describeValue(Object value) {
        if (value instanceof Result<?, ?> result) {
            return result.isOk() ? describeValue(result.unwrap()) : describe((Failure) result.unwrapErr());
        }
        if (value instanceof Optional<?> optional) {
            return describeValue(optional.orElse(null));
        }
        if (value instanceof ResponseEntity<?> entity) {
            return entity.getStatusCode().value() + " with " + describeValue(entity.getBody());
        }
        if (value instanceof CompletableFuture<?> future) {
            return describeValue(Mono.fromFuture(future));
        }
        if (value instanceof Publisher<?> publisher) {
            return describeValue(Flux.from(publisher).collectList().block());
        }
        if (value instanceof Collection<?> values && !values.isEmpty()) {
            return values.stream().map(this::describeValue).collect(Collectors.joining(", "));
        }
        return value == null || value instanceof Collection<?> ? NOTHING : value.toString();
    }

    /** Returns whether the cell's return type has one Result that stands for the whole call. */
    static boolean hasOneResult(Cell cell) {
        return !cell.isTwin()
                && Stream.of(Wrapper.MESSAGE, Wrapper.LIST, Wrapper.FLUX)
                        .map(Shape::inside)
                        .noneMatch(cell.shape()::equals);
    }
}
