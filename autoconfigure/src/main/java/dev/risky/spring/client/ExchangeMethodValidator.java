package dev.risky.spring.client;

import dev.risky.Result;
import dev.risky.spring.MisuseException;
import dev.risky.spring.Names;
import dev.risky.spring.returns.PlainTypes;
import dev.risky.spring.returns.ResultStreams;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.List;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.web.service.annotation.HttpExchange;

/**
 * Refuses each method of an HTTP interface whose Result the client cannot give.
 *
 * @param blocks whether the client is a RestClient
 */
record ExchangeMethodValidator(Class<?> serviceType, boolean blocks) {

    void validate() {
        MisuseException.checkAll(List.of(serviceType.getMethods()), this::validate);
    }

    private void validate(Method method) {
        ResolvableType declared = ReturnShape.returnType(method, serviceType);
        if (PlainTypes.resultIn(declared) == null || !AnnotatedElementUtils.hasAnnotation(method, HttpExchange.class)) {
            return;
        }
        ReturnShape shape = ReturnShape.of(method, serviceType);
        if (blocks && shape != null && shape.isLater()) {
            throw refusal(
                    method,
                    "a future, but a RestClient blocks.",
                    "Declare Result<T, E>, and call it through AsyncResult.supply; or build it on a WebClient.");
        }
        // A controller may return ResponseEntity<Result>, but a client would read the body as a stored Result, and
        // would throw on a problem.
        if (shape != null && shape.resultType() != null && !shape.isBare()) {
            throw refusal(
                    method,
                    "a Result inside a wrapper that a client cannot give.",
                    "Put the Result outermost, or right inside a Mono, as in Result<ResponseEntity<T>, E> or Result<Optional<T>, E>.");
        }
        boolean isInsideResult = false;
        for (ResolvableType layer : ResultWrappers.layers(declared)) {
            Class<?> type = layer.toClass();
            if (blocks && ResultStreams.isStream(type)) {
                throw refusal(
                        method,
                        "a " + type.getSimpleName() + ", but a RestClient cannot read a stream of values.",
                        "Declare a List in its place, or build it on a WebClient.");
            }
            if (isInsideResult && ResultWrappers.wrappedType(layer) != null && !ResultWrappers.isImmediate(type)) {
                throw refusal(
                        method,
                        "a " + type.getSimpleName() + " inside a Result, but an Ok exists only once its value is read.",
                        "Declare Result<T, E>, or Mono<Result<T, E>> on a WebClient.");
            }
            isInsideResult |= type == Result.class;
        }
    }

    private MisuseException refusal(Method method, String returned, String fix) {
        return new MisuseException(Names.of(serviceType, method) + " returns " + returned, fix);
    }
}
