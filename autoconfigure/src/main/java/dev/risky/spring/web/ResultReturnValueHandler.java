package dev.risky.spring.web;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.http.HandlerReturnType;
import dev.risky.spring.http.UnwrappedReturnValue;
import dev.risky.spring.http.ValueMethodParameter;
import dev.risky.spring.returns.ResultStreams;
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
import org.springframework.web.method.support.AsyncHandlerMethodReturnValueHandler;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.ModelAndViewContainer;

/** Answers an Err itself, and hands an Ok's value to Spring's own handlers as if the method had returned just that. */
final class ResultReturnValueHandler implements AsyncHandlerMethodReturnValueHandler {

    private static final List<Class<?>> WRITES_ITSELF =
            List.of(ServletResponse.class, OutputStream.class, Writer.class);

    private static final String PENDING_VALUE = ResultReturnValueHandler.class.getName() + ".waiting";

    /** Holds the wrappers that were taken off a value whose content arrives in a later dispatch. */
    private record PendingValue(Method handler, UnwrappedReturnValue around) {}

    private final Map<MethodClassKey, HandlerReturnType> declared = new ConcurrentHashMap<>();
    private final Supplier<HandlerMethodReturnValueHandler> all;
    private final Supplier<HandlerMethodReturnValueHandler> following;
    private final Supplier<ErrorResponder> responder;

    /**
     * Reads the list of handlers again on first use, because other code may still change the list, or wrap it as
     * Spring HATEOAS does.
     */
    ResultReturnValueHandler(
            List<HandlerMethodReturnValueHandler> delegates,
            Supplier<List<HandlerMethodReturnValueHandler>> current,
            Supplier<ErrorResponder> responder) {
        this.all = SingletonSupplier.of(() -> new RememberingReturnValueHandler(current.get()));
        this.following = SingletonSupplier.of(() -> {
            List<HandlerMethodReturnValueHandler> handlers = current.get();
            return new RememberingReturnValueHandler(
                    handlers.contains(this)
                            ? handlers.subList(handlers.indexOf(this) + 1, handlers.size())
                            : delegates);
        });
        this.responder = responder;
    }

    /** Accepts every entity and Optional, because one that declares no Result may still hold an Err. */
    @Override
    public boolean supportsReturnType(MethodParameter returnType) {
        Class<?> type = returnType.getParameterType();
        return !(returnType instanceof ValueMethodParameter)
                && returnType.getMethod() != null
                && (Result.class.isAssignableFrom(type)
                        || ResultWrappers.isImmediate(type)
                        || declaredBy(returnType).hasResult());
    }

    /**
     * Claims a Result ahead of any handler that the application has put first, which would send an Err as a success.
     * A Result is not asynchronous, but this method is Spring's way to give priority to a value that must be unwrapped.
     */
    @Override
    public boolean isAsyncReturnValue(@Nullable Object returned, MethodParameter type) {
        return UnwrappedReturnValue.of(returned).hasResult() && supportsReturnType(type);
    }

    @Override
    public void handleReturnValue(
            @Nullable Object returned, MethodParameter type, ModelAndViewContainer mav, NativeWebRequest request)
            throws Exception {
        UnwrappedReturnValue around =
                request.getAttribute(PENDING_VALUE, RequestAttributes.SCOPE_REQUEST) instanceof PendingValue pending
                                && pending.handler().equals(type.getMethod())
                        ? pending.around()
                        : UnwrappedReturnValue.NOTHING;
        UnwrappedReturnValue unwrapped = around.open(returned);
        // Flux.just returns a Callable too, but Spring needs the declared type of its elements to stream it.
        Object awaitable = isFlux(unwrapped.content()) ? null : ResultWrappers.awaitableByMvc(unwrapped.content());
        if (unwrapped.content() instanceof Result.Err<?, ?> err) {
            mav.setRequestHandled(true);
            HttpServletRequest servletRequest = requireNonNull(request.getNativeRequest(HttpServletRequest.class));
            responder
                    .get()
                    .answer(
                            err,
                            unwrapped.headers(),
                            declaredBy(type).allowsErrorPage(unwrapped),
                            servletRequest,
                            response(request));
        } else if (around.isStream() || (returned == null && hasStreamedFlux(around, type))) {
            mav.setRequestHandled(true);
        } else if (awaitable != null && (unwrapped.hadOk() || declaredBy(type).hasResult())) {
            await(unwrapped, type, request);
            MethodParameter awaited = new ValueMethodParameter(type, awaitable.getClass(), awaitable.getClass());
            following.get().handleReturnValue(awaitable, awaited, mav, request);
        } else if (unwrapped.hadOk()) {
            // A handler ahead of this one, such as that of Spring HATEOAS, has not seen the value. Run the whole list
            // on it, unless an earlier dispatch has already unwrapped it.
            boolean wasHidden =
                    !around.hadOk() || UnwrappedReturnValue.of(returned).hadOk();
            handleOk(unwrapped, (wasHidden ? all : following).get(), type, mav, request);
        } else if (returned == null && Result.class.isAssignableFrom(type.getParameterType())) {
            throw HandlerReturnType.nullResult(type);
        } else {
            following.get().handleReturnValue(returned, type, mav, request);
        }
    }

    private void handleOk(
            UnwrappedReturnValue ok,
            HandlerMethodReturnValueHandler delegates,
            MethodParameter type,
            ModelAndViewContainer mav,
            NativeWebRequest request)
            throws Exception {
        HandlerReturnType own = declaredBy(type);
        // If only Spring can open the declared wrapper, the Result is the type argument that Spring passes on.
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
            } else if (isFlux(ok.content())) {
                // Spring applies the entity now, so only the Flux is kept for the dispatch in which it ends.
                await(UnwrappedReturnValue.of(ok.content()), type, request);
            }
            delegates.handleReturnValue(ok.plain(), known.plainType(ok, type), mav, request);
        }
    }

    /**
     * Returns whether the handler's value was a Flux. {@code ResponseBodyEmitterReturnValueHandler} ends a stream by
     * dispatching null with the type argument of the declared type, which may be a Result.
     */
    private boolean hasStreamedFlux(UnwrappedReturnValue around, MethodParameter type) {
        HandlerReturnType own = declaredBy(type);
        return isFlux(around.content())
                || (!own.hasResult() && ResultStreams.isStream(own.body().toClass()));
    }

    private static boolean isFlux(@Nullable Object value) {
        return value != null && ResultStreams.isStream(value.getClass());
    }

    private static void await(UnwrappedReturnValue unwrapped, MethodParameter type, NativeWebRequest request) {
        request.setAttribute(
                PENDING_VALUE,
                new PendingValue(requireNonNull(type.getMethod()), unwrapped),
                RequestAttributes.SCOPE_REQUEST);
    }

    private HandlerReturnType declaredBy(MethodParameter type) {
        Method handler = requireNonNull(type.getMethod());
        return declared.computeIfAbsent(
                new MethodClassKey(handler, type.getContainingClass()),
                key -> HandlerReturnType.of(ReturnShape.returnType(handler, type.getContainingClass()), type));
    }

    /**
     * Returns whether the handler has written the response itself, in which case Spring takes a null to mean that
     * there is nothing more to send.
     */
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
