package dev.risky.spring.web;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.http.HandlerReturnType;
import dev.risky.spring.http.UnwrappedReturnValue;
import dev.risky.spring.http.ValueMethodParameter;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.OutputStream;
import java.io.Writer;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.core.MethodClassKey;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.HandlerMethodReturnValueHandlerComposite;
import org.springframework.web.method.support.ModelAndViewContainer;

/** Answers an Err itself, and hands an Ok's value to Spring's own handlers as if the method had returned just that. */
final class ResultReturnValueHandler implements HandlerMethodReturnValueHandler {

    private static final List<Class<?>> WRITES_ITSELF =
            List.of(ServletResponse.class, OutputStream.class, Writer.class);

    private static final String WAITING = ResultReturnValueHandler.class.getName() + ".waiting";

    /** What was taken off a value whose content comes in a later dispatch. */
    private record Waiting(Method handler, UnwrappedReturnValue around) {}

    private final Map<MethodClassKey, HandlerReturnType> declared = new ConcurrentHashMap<>();
    private final Supplier<HandlerMethodReturnValueHandler> all;
    private final Supplier<HandlerMethodReturnValueHandler> rest;
    private final Supplier<ErrorResponder> errors;

    /** Others may yet change the list of handlers, or wrap it as Spring HATEOAS does. So it is read again on first use. */
    ResultReturnValueHandler(
            List<HandlerMethodReturnValueHandler> springs,
            Supplier<List<HandlerMethodReturnValueHandler>> current,
            Supplier<ErrorResponder> errors) {
        this.all = SingletonSupplier.of(() -> composite(current.get()));
        this.rest = SingletonSupplier.of(() -> {
            List<HandlerMethodReturnValueHandler> handlers = current.get();
            return composite(
                    handlers.contains(this) ? handlers.subList(handlers.indexOf(this) + 1, handlers.size()) : springs);
        });
        this.errors = errors;
    }

    /** Every entity and Optional, because one that names no Result may turn out to hold an Err. */
    @Override
    public boolean supportsReturnType(MethodParameter returnType) {
        Class<?> type = returnType.getParameterType();
        return !(returnType instanceof ValueMethodParameter)
                && returnType.getMethod() != null
                && (Result.class.isAssignableFrom(type)
                        || ResultWrappers.isImmediate(type)
                        || declaredBy(returnType).hasResult());
    }

    @Override
    public void handleReturnValue(
            @Nullable Object returned, MethodParameter type, ModelAndViewContainer mav, NativeWebRequest request)
            throws Exception {
        UnwrappedReturnValue around =
                request.getAttribute(WAITING, RequestAttributes.SCOPE_REQUEST) instanceof Waiting waiting
                                && waiting.handler().equals(type.getMethod())
                        ? waiting.around()
                        : UnwrappedReturnValue.NOTHING;
        UnwrappedReturnValue opened = around.open(returned);
        Object awaitable = ResultWrappers.awaitableByMvc(opened.content());
        if (opened.content() instanceof Result.Err<?, ?> err) {
            mav.setRequestHandled(true);
            HttpServletRequest asked = requireNonNull(request.getNativeRequest(HttpServletRequest.class));
            errors.get()
                    .answer(err, opened.headers(), declaredBy(type).allowsErrorPage(opened), asked, response(request));
        } else if (around.isStream()) {
            mav.setRequestHandled(true);
        } else if (awaitable != null && (opened.hadOk() || declaredBy(type).hasResult())) {
            await(opened, type, request);
            MethodParameter awaited = new ValueMethodParameter(type, awaitable.getClass(), awaitable.getClass());
            rest.get().handleReturnValue(awaitable, awaited, mav, request);
        } else if (opened.hadOk()) {
            // What is around this handler has seen the value already, unless an Ok hid it.
            boolean wasHidden =
                    !around.hadOk() || UnwrappedReturnValue.of(returned).hadOk();
            handleOk(opened, (wasHidden ? all : rest).get(), type, mav, request);
        } else if (returned == null && Result.class.isAssignableFrom(type.getParameterType())) {
            throw HandlerReturnType.nullResult(type);
        } else {
            rest.get().handleReturnValue(returned, type, mav, request);
        }
    }

    private void handleOk(
            UnwrappedReturnValue ok,
            HandlerMethodReturnValueHandler springs,
            MethodParameter type,
            ModelAndViewContainer mav,
            NativeWebRequest request)
            throws Exception {
        HandlerReturnType own = declaredBy(type);
        // A type that only Spring can open, such as a Mono, has the Result as the argument that Spring passes on.
        HandlerReturnType known = own.hasResult()
                ? own
                : HandlerReturnType.of(
                        ResolvableType.forType(
                                type.getGenericParameterType(), ResolvableType.forClass(type.getContainingClass())),
                        type);
        if (ok.isEmptyOk()
                && (!ok.isOptional() || known.isNoContent(ok))
                && (own.namesStatus() || isAnswered(type, request))) {
            mav.setRequestHandled(true);
        } else if (known.isNoContent(ok)) {
            mav.setRequestHandled(true);
            if (response(request).getStatus() == HttpServletResponse.SC_OK) {
                response(request).setStatus(HttpServletResponse.SC_NO_CONTENT);
            }
        } else {
            if (ok.isStream()) {
                await(ok, type, request);
            }
            springs.handleReturnValue(ok.plain(), known.plainType(ok, type), mav, request);
        }
    }

    private static void await(UnwrappedReturnValue opened, MethodParameter type, NativeWebRequest request) {
        request.setAttribute(
                WAITING, new Waiting(requireNonNull(type.getMethod()), opened), RequestAttributes.SCOPE_REQUEST);
    }

    private HandlerReturnType declaredBy(MethodParameter type) {
        Method handler = requireNonNull(type.getMethod());
        return declared.computeIfAbsent(
                new MethodClassKey(handler, type.getContainingClass()),
                key -> HandlerReturnType.of(ReturnShape.returnType(handler, type.getContainingClass()), type));
    }

    private static HandlerMethodReturnValueHandler composite(List<HandlerMethodReturnValueHandler> handlers) {
        return new HandlerMethodReturnValueHandlerComposite().addHandlers(handlers);
    }

    /** The cases in which Spring takes a plain null to mean that there is no more to send. */
    private static boolean isAnswered(MethodParameter type, NativeWebRequest request) {
        return (request instanceof ServletWebRequest servlet && servlet.isNotModified())
                || Arrays.stream(type.getExecutable().getParameterTypes())
                        .anyMatch(parameter ->
                                WRITES_ITSELF.stream().anyMatch(output -> output.isAssignableFrom(parameter)));
    }

    private static HttpServletResponse response(NativeWebRequest request) {
        return requireNonNull(request.getNativeResponse(HttpServletResponse.class));
    }
}
