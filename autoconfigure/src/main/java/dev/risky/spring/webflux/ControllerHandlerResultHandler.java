package dev.risky.spring.webflux;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.http.HandlerReturnType;
import dev.risky.spring.http.UnwrappedReturnValue;
import dev.risky.spring.report.ErrorReporter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.MethodParameter;
import org.springframework.core.Ordered;
import org.springframework.core.ReactiveAdapter;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Answers an Err itself, and hands an Ok's value to Spring's own handlers as if the method had returned just that. */
final class ControllerHandlerResultHandler implements HandlerResultHandler, Ordered {
    /** Takes a response back from Spring's handler, once a type that names no Result has given one. */
    private static final class Found extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final transient UnwrappedReturnValue opened;

        Found(UnwrappedReturnValue opened) {
            super(null, null, false, false);
            this.opened = opened;
        }
    }

    private final Map<MethodParameter, HandlerReturnType> declared = new ConcurrentHashMap<>();
    private final Supplier<List<HandlerResultHandler>> springs;
    private final ProblemWriter writer;
    private final ErrorReporter reporter;

    ControllerHandlerResultHandler(
            ObjectProvider<HandlerResultHandler> all, ProblemWriter writer, ErrorReporter reporter) {

        this.springs = SingletonSupplier.of(() -> all.orderedStream()
                .filter(handler -> !(handler instanceof ControllerHandlerResultHandler))
                .toList());
        this.writer = writer;
        this.reporter = reporter;
    }

    @Override
    public int getOrder() {
        return -100;
    }

    @Override
    public boolean supports(HandlerResult returned) {
        HandlerReturnType type = declaredBy(returned);
        if (type.hasResult()) {
            return true;
        }
        UnwrappedReturnValue opened = UnwrappedReturnValue.of(returned.getReturnValue());
        return opened.hasResult()
                || (type.body().toClass() == Object.class && ReactiveValues.adapterOf(opened.content()) != null);
    }

    @Override
    public Mono<Void> handleResult(ServerWebExchange exchange, HandlerResult returned) {
        UnwrappedReturnValue opened = UnwrappedReturnValue.of(returned.getReturnValue());
        HandlerReturnType type = declaredBy(returned);
        return type.hasResult() || opened.hasResult()
                ? answer(opened, type, returned, exchange)
                : watch(opened, type, returned, exchange);
    }

    private Mono<Void> watch(
            UnwrappedReturnValue around, HandlerReturnType type, HandlerResult returned, ServerWebExchange exchange) {
        ReactiveAdapter adapter = requireNonNull(ReactiveValues.adapterOf(around.content()));
        Object watched = adapter.fromPublisher(Mono.from(adapter.toPublisher(around.content()))
                .doOnNext(value -> {
                    if (around.open(value).hasResult()) {
                        throw new Found(around.open(value));
                    }
                }));
        MediaType chosen = exchange.getResponse().getHeaders().getContentType();
        return pass(around.open(watched).plain(), returned.getReturnTypeSource(), returned, exchange)
                .onErrorResume(Found.class, found -> {
                    exchange.getResponse().getHeaders().setContentType(chosen);
                    return answer(found.opened, type, returned, exchange);
                });
    }

    private Mono<Void> answer(
            UnwrappedReturnValue given, HandlerReturnType type, HandlerResult returned, ServerWebExchange exchange) {
        MethodParameter source = returned.getReturnTypeSource();
        return ReactiveValues.await(given, opened -> {
            if (opened.content() instanceof Result.Err<?, ?> err) {
                return (type.allowsErrorPage(opened) ? writer.pages().answer(exchange) : Mono.just(false))
                        .flatMap(isPaged -> isPaged
                                ? Mono.error(reporter.asException(err, HandlerReturnType.nameOf(source)))
                                : writer.answer(err, opened.headers(), exchange));
            }
            if (type.isNoContent(opened)) {
                HttpStatusCode status = exchange.getResponse().getStatusCode();
                if (!type.namesStatus() && (status == null || status.value() == 200)) {
                    exchange.getResponse().setStatusCode(HttpStatus.NO_CONTENT);
                }
                return Mono.empty();
            }
            return opened.hadOk() || type.mayLackResult()
                    ? pass(opened.plain(), type.plainType(opened, source), returned, exchange)
                    : Mono.error(HandlerReturnType.nullResult(source));
        });
    }

    private Mono<Void> pass(
            @Nullable Object value, MethodParameter type, HandlerResult returned, ServerWebExchange exchange) {
        HandlerResult plain = new HandlerResult(returned.getHandler(), value, type, returned.getBindingContext());
        for (HandlerResultHandler handler : springs.get()) {
            if (handler.supports(plain)) {
                return handler.handleResult(exchange, plain);
            }
        }
        return Mono.error(new IllegalStateException(
                "No HandlerResultHandler takes the value of " + HandlerReturnType.nameOf(type) + "."));
    }

    private HandlerReturnType declaredBy(HandlerResult returned) {
        return declared.computeIfAbsent(
                returned.getReturnTypeSource(), source -> HandlerReturnType.of(returned.getReturnType(), source));
    }
}
