package dev.risky.spring.web;

import dev.risky.Result;
import dev.risky.spring.http.UnwrappedReturnValue;
import dev.risky.spring.returns.ResultWrappers;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.web.context.request.async.WebAsyncManager;
import org.springframework.web.context.request.async.WebAsyncUtils;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.function.AsyncServerResponse;
import org.springframework.web.servlet.function.EntityResponse;
import org.springframework.web.servlet.function.HandlerFunction;
import org.springframework.web.servlet.function.ServerRequest;
import org.springframework.web.servlet.function.ServerResponse;
import org.springframework.web.servlet.function.support.HandlerFunctionAdapter;

/** Lets the body of a functional route be a Result. Any other response goes to Spring as it is. */
final class ResultHandlerFunctionAdapter extends HandlerFunctionAdapter {

    private final HandlerFunctionAdapter delegate;
    private final Supplier<ErrorResponder> responder;

    ResultHandlerFunctionAdapter(HandlerFunctionAdapter delegate, Supplier<ErrorResponder> responder) {
        this.delegate = delegate;
        this.responder = responder;
    }

    @Override
    public boolean supports(Object handler) {
        return delegate.supports(handler);
    }

    @Override
    public int getOrder() {
        return delegate.getOrder();
    }

    @Override
    public @Nullable ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler)
            throws Exception {
        HandlerFunction<?> route = routeOf(request, (HandlerFunction<?>) handler);
        return delegate.handle(request, response, (HandlerFunction<?>)
                serverRequest -> adapt(route.handle(serverRequest), serverRequest));
    }

    /**
     * {@code HandlerFunctionAdapter.handle} writes an asynchronous response without calling the route, so present that
     * response as a route.
     */
    private static HandlerFunction<?> routeOf(HttpServletRequest request, HandlerFunction<?> handler) {
        WebAsyncManager async = WebAsyncUtils.getAsyncManager(request);
        if (async.hasConcurrentResult() && async.getConcurrentResult() instanceof ServerResponse later) {
            async.clearConcurrentResult();
            return serverRequest -> later;
        }
        return handler;
    }

    private ServerResponse adapt(ServerResponse given, ServerRequest serverRequest) {
        if (!(unwrapCompleted(given) instanceof EntityResponse<?> entity)) {
            return given;
        }
        UnwrappedReturnValue unwrapped = UnwrappedReturnValue.of(entity.entity());
        if (unwrapped.content() instanceof Result.Err<?, ?> err) {
            // Do not let the entity write itself, because it answers 304 if its ETag matches.
            return ServerResponse.ok().build((request, response) -> {
                new ServletResponseHeaders(response).keep(entity.headers());
                entity.cookies().values().forEach(cookies -> cookies.forEach(response::addCookie));
                responder.get().answer(err, unwrapped.headers(), false, request, response);
                return null;
            });
        }
        return unwrapped.hadOk() || ResultWrappers.awaitable(entity.entity()) != null
                ? ServerResponse.ok()
                        .build((request, response) -> entity.writeTo(
                                request,
                                response,
                                new RouteBodyHttpMessageConverter(serverRequest, response, responder)))
                : given;
    }

    /**
     * Unwraps an asynchronous response that is already complete, because Spring writes it at once. Only a complete
     * response has a status.
     */
    private static ServerResponse unwrapCompleted(ServerResponse given) {
        return given instanceof AsyncServerResponse later
                        && Result.attempt(later::statusCode).isOk()
                ? unwrapCompleted(later.block())
                : given;
    }
}
