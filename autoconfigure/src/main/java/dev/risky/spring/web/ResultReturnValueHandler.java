package dev.risky.spring.web;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.Names;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.OutputStream;
import java.io.Writer;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.HandlerMethodReturnValueHandlerComposite;
import org.springframework.web.method.support.ModelAndViewContainer;

/** Answers an Err itself, and hands an Ok's value to Spring's own handlers as if the method had returned just that. */
final class ResultReturnValueHandler implements HandlerMethodReturnValueHandler {

    private static final List<Class<?>> WRITES_ITSELF =
            List.of(ServletResponse.class, OutputStream.class, Writer.class);

    private final HandlerMethodReturnValueHandlerComposite plain = new HandlerMethodReturnValueHandlerComposite();
    private final Supplier<ErrorResponder> errors;

    ResultReturnValueHandler(List<HandlerMethodReturnValueHandler> springs, Supplier<ErrorResponder> errors) {
        this.plain.addHandlers(springs);
        this.errors = errors;
    }

    /** Every entity, because a {@code ResponseEntity<?>} may turn out to hold an Err. */
    @Override
    public boolean supportsReturnType(MethodParameter returnType) {
        Class<?> type = returnType.getParameterType();
        return Result.class.isAssignableFrom(type) || ResponseEntity.class.isAssignableFrom(type);
    }

    @Override
    public void handleReturnValue(
            @Nullable Object returned, MethodParameter type, ModelAndViewContainer mav, NativeWebRequest request)
            throws Exception {
        Object content = returned instanceof ResponseEntity<?> entity ? entity.getBody() : returned;
        if (content instanceof Result.Err<?, ?> err) {
            mav.setRequestHandled(true);
            HttpServletRequest asked = requireNonNull(request.getNativeRequest(HttpServletRequest.class));
            FaultReporter.noteCarrier(err, asked);
            errors.get().answer(err.error(), asked, response(request));
        } else if (content instanceof Result.Ok<?, ?> ok) {
            handleOk(ok.value(), returned instanceof ResponseEntity<?> entity ? entity : null, type, mav, request);
        } else if (returned == null && Result.class.isAssignableFrom(type.getParameterType())) {
            throw new IllegalStateException(Names.of(type.getContainingClass(), requireNonNull(type.getMethod()))
                    + " gave null in place of a Result. Return Result.ok(...) or Result.err(...).");
        } else {
            plain.handleReturnValue(returned, type, mav, request);
        }
    }

    private void handleOk(
            @Nullable Object value,
            @Nullable ResponseEntity<?> around,
            MethodParameter type,
            ModelAndViewContainer mav,
            NativeWebRequest request)
            throws Exception {
        Class<?> controller = type.getContainingClass();
        Type valueType = ValueParameter.firstArgument(type.getGenericParameterType(), controller);
        if (around != null) {
            ResolvableType bodyType = ResolvableType.forType(ValueParameter.firstArgument(valueType, controller));
            ResponseEntity<?> entity = ResponseEntity.status(around.getStatusCode())
                    .headers(around.getHeaders())
                    .body(value);
            Type entityType = ResolvableType.forClassWithGenerics(ResponseEntity.class, bodyType)
                    .getType();
            handleReturnValue(entity, new ValueParameter(type, entityType, entity), mav, request);
        } else if (value == null && isAnswered(type, request)) {
            mav.setRequestHandled(true);
        } else if (value == null && valueType == Void.class) {
            mav.setRequestHandled(true);
            if (response(request).getStatus() == HttpServletResponse.SC_OK) {
                response(request).setStatus(HttpServletResponse.SC_NO_CONTENT);
            }
        } else {
            handleReturnValue(value, new ValueParameter(type, valueType, value), mav, request);
        }
    }

    /** The cases in which Spring takes a plain null to mean that there is no more to send. */
    private static boolean isAnswered(MethodParameter type, NativeWebRequest request) {
        return type.hasMethodAnnotation(ResponseStatus.class)
                || AnnotatedElementUtils.hasAnnotation(type.getContainingClass(), ResponseStatus.class)
                || (request instanceof ServletWebRequest servlet && servlet.isNotModified())
                || Arrays.stream(type.getExecutable().getParameterTypes())
                        .anyMatch(parameter ->
                                WRITES_ITSELF.stream().anyMatch(output -> output.isAssignableFrom(parameter)));
    }

    private static HttpServletResponse response(NativeWebRequest request) {
        return requireNonNull(request.getNativeResponse(HttpServletResponse.class));
    }
}
