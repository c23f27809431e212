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

    private final HandlerFunctionAdapter springs;
    private final Supplier<ErrorResponder> errors;

    ResultHandlerFunctionAdapter(HandlerFunctionAdapter springs, Supplier<ErrorResponder> errors) {
        this.springs = springs;
        this.errors = errors;
    }

    @Override
    public boolean supports(Object handler) {
        return springs.supports(handler);
    }

    @Override
    public int getOrder() {
        return springs.getOrder();
    }

    @Override
    public @Nullable ModelAndView handle(HttpServletRequest request, HttpServletResponse response, Object handler)
            throws Exception {
        HandlerFunction<?> route = routeOf(request, (HandlerFunction<?>) handler);
        return springs.handle(request, response, (HandlerFunction<?>) asked -> opened(route.handle(asked), asked));
    }

    /** Spring writes a response that came later without asking the route. */
    private static HandlerFunction<?> routeOf(HttpServletRequest request, HandlerFunction<?> handler) {
        WebAsyncManager async = WebAsyncUtils.getAsyncManager(request);
        if (async.hasConcurrentResult() && async.getConcurrentResult() instanceof ServerResponse later) {
            async.clearConcurrentResult();
            return asked -> later;
        }
        return handler;
    }

    private ServerResponse opened(ServerResponse given, ServerRequest asked) {
        if (!(atHand(given) instanceof EntityResponse<?> entity)) {
            return given;
        }
        UnwrappedReturnValue opened = UnwrappedReturnValue.of(entity.entity());
        if (opened.content() instanceof Result.Err<?, ?> err) {
            // Not by the entity itself, which answers 304 if its ETag matches.
            return ServerResponse.ok().build((request, response) -> {
                new ServletResponseHeaders(response).keep(entity.headers());
                entity.cookies().values().forEach(cookies -> cookies.forEach(response::addCookie));
                errors.get().answer(err, opened.headers(), false, request, response);
                return null;
            });
        }
        return opened.hadOk() || ResultWrappers.awaitable(entity.entity()) != null
                ? ServerResponse.ok()
                        .build((request, response) -> entity.writeTo(
                                request, response, new RouteBodyHttpMessageConverter(asked, response, errors)))
                : given;
    }

    /** Spring writes an asynchronous response at once if it is there already. Only then does it have a status. */
    private static ServerResponse atHand(ServerResponse given) {
        return given instanceof AsyncServerResponse later
                        && Result.attempt(later::statusCode).isOk()
                ? atHand(later.block())
                : given;
    }
}
