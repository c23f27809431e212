package dev.risky.spring.webflux;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.http.HandlerReturnType;
import dev.risky.spring.http.UnwrappedReturnValue;
import dev.risky.spring.report.ErrorReporter;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.MethodParameter;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.ReactiveAdapter;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Answers an Err itself, and hands an Ok's value to Spring's own handlers as if the method had returned just that. */
final class ControllerHandlerResultHandler implements HandlerResultHandler, PriorityOrdered {
    /** Takes the response back from Spring's handler when a return type that declares no Result has emitted one. */
    private static final class ResultFoundException extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final transient UnwrappedReturnValue unwrapped;

        ResultFoundException(UnwrappedReturnValue unwrapped) {
            super(null, null, false, false);
            this.unwrapped = unwrapped;
        }
    }

    private final Map<MethodParameter, HandlerReturnType> declared = new ConcurrentHashMap<>();
    private final DelegateResultHandlers delegates;
    private final ProblemWriter writer;
    private final ErrorReporter reporter;

    ControllerHandlerResultHandler(
            ObjectProvider<HandlerResultHandler> all, ProblemWriter writer, ErrorReporter reporter) {

        this.delegates = new DelegateResultHandlers(all, Set.of(ControllerHandlerResultHandler.class));
        this.writer = writer;
        this.reporter = reporter;
    }

    /** Comes before any handler of the application's, which would send an Err as a success. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public boolean supports(HandlerResult returned) {
        HandlerReturnType type = declaredBy(returned);
        if (type.hasResult()) {
            return true;
        }
        UnwrappedReturnValue unwrapped = UnwrappedReturnValue.of(returned.getReturnValue());
        return unwrapped.hasResult()
                || (type.body().toClass() == Object.class && ReactiveValues.adapterOf(unwrapped.content()) != null);
    }

    @Override
    public Mono<Void> handleResult(ServerWebExchange exchange, HandlerResult returned) {
        UnwrappedReturnValue unwrapped = UnwrappedReturnValue.of(returned.getReturnValue());
        HandlerReturnType type = declaredBy(returned);
        return type.hasResult() || unwrapped.hasResult()
                ? answer(unwrapped, type, returned, exchange)
                : watch(unwrapped, type, returned, exchange);
    }

    private Mono<Void> watch(
            UnwrappedReturnValue around, HandlerReturnType type, HandlerResult returned, ServerWebExchange exchange) {
        ReactiveAdapter adapter = requireNonNull(ReactiveValues.adapterOf(around.content()));
        Object watched = adapter.fromPublisher(Mono.from(adapter.toPublisher(around.content()))
                .doOnNext(value -> {
                    if (around.open(value).hasResult()) {
                        throw new ResultFoundException(around.open(value));
                    }
                }));
        MediaType chosen = exchange.getResponse().getHeaders().getContentType();
        return handlePlain(around.open(watched).plain(), returned.getReturnTypeSource(), returned, exchange)
                .onErrorResume(ResultFoundException.class, found -> {
                    exchange.getResponse().getHeaders().setContentType(chosen);
                    return answer(found.unwrapped, type, returned, exchange);
                });
    }

    private Mono<Void> answer(
            UnwrappedReturnValue given, HandlerReturnType type, HandlerResult returned, ServerWebExchange exchange) {
        MethodParameter source = returned.getReturnTypeSource();
        return ReactiveValues.await(given, unwrapped -> {
            if (unwrapped.content() instanceof Result.Err<?, ?> err) {
                return (type.allowsErrorPage(unwrapped) ? writer.pages().shouldAnswer(exchange) : Mono.just(false))
                        .flatMap(isPaged -> isPaged
                                ? Mono.error(reporter.asException(err, HandlerReturnType.nameOf(source)))
                                : writer.answer(err, unwrapped.headers(), exchange));
            }
            if (type.isNoContent(unwrapped)) {
                HttpStatusCode status = exchange.getResponse().getStatusCode();
                if (!type.namesStatus() && (status == null || status.value() == 200)) {
                    exchange.getResponse().setStatusCode(HttpStatus.NO_CONTENT);
                }
                return Mono.empty();
            }
            return unwrapped.hadOk() || type.mayLackResult()
                    ? handlePlain(unwrapped.plain(), type.plainType(unwrapped, source), returned, exchange)
                    : Mono.error(HandlerReturnType.nullResult(source));
        });
    }

    private Mono<Void> handlePlain(
            @Nullable Object value, MethodParameter type, HandlerResult returned, ServerWebExchange exchange) {
        HandlerResult plain = new HandlerResult(returned.getHandler(), value, type, returned.getBindingContext());
        return delegates.handle(exchange, plain);
    }

    private HandlerReturnType declaredBy(HandlerResult returned) {
        return declared.computeIfAbsent(
                returned.getReturnTypeSource(), source -> HandlerReturnType.of(returned.getReturnType(), source));
    }
}
