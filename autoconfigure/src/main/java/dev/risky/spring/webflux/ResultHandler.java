package dev.risky.spring.webflux;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.Names;
import dev.risky.spring.http.BodyTypes;
import dev.risky.spring.http.DeclaredResult;
import dev.risky.spring.http.Opened;
import dev.risky.spring.http.ValueParameter;
import dev.risky.spring.plan.Carriers;
import dev.risky.spring.report.ErrorReporter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.MethodParameter;
import org.springframework.core.Ordered;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.reactive.HandlerResult;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/** Answers an Err itself, and hands an Ok's value to Spring's own handlers as if the method had returned just that. */
final class ResultHandler implements HandlerResultHandler, Ordered {
    /**
     * What a handler's return type says.
     *
     * @param mayBeEmpty whether the Result stands in an entity or an Optional, which need not have one
     */
    private record Declared(
            Optional<DeclaredResult> result, ResolvableType body, boolean mayBeEmpty, boolean rendersView) {}

    /** Takes a response back from Spring's handler, once a type that names no Result has given one. */
    private static final class Found extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private final transient Opened opened;

        Found(Opened opened) {
            super(null, null, false, false);
            this.opened = opened;
        }
    }

    private final Map<MethodParameter, Declared> declared = new ConcurrentHashMap<>();
    private final Supplier<List<HandlerResultHandler>> springs;
    private final ProblemWriter writer;
    private final ErrorPages pages;
    private final ErrorReporter reporter;

    ResultHandler(
            ObjectProvider<HandlerResultHandler> all, ProblemWriter writer, ErrorPages pages, ErrorReporter reporter) {
        this.springs = SingletonSupplier.of(() -> all.orderedStream()
                .filter(handler -> !(handler instanceof ResultHandler))
                .toList());
        this.writer = writer;
        this.pages = pages;
        this.reporter = reporter;
    }

    @Override
    public int getOrder() {
        return -100;
    }

    @Override
    public boolean supports(HandlerResult returned) {
        Declared type = declaredBy(returned);
        if (type.result().isPresent()) {
            return true;
        }
        Opened opened = Opened.NOTHING.open(returned.getReturnValue());
        return opened.hasResult()
                || (type.body().toClass() == Object.class && Later.adapterOf(opened.content()) != null);
    }

    @Override
    public Mono<Void> handleResult(ServerWebExchange exchange, HandlerResult returned) {
        Opened opened = Opened.NOTHING.open(returned.getReturnValue());
        Declared type = declaredBy(returned);
        return type.result().isPresent() || opened.hasResult()
                ? answer(opened, type, returned, exchange)
                : watch(opened, type, returned, exchange);
    }

    private Mono<Void> watch(Opened around, Declared type, HandlerResult returned, ServerWebExchange exchange) {
        ReactiveAdapter adapter = requireNonNull(Later.adapterOf(around.content()));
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

    private Mono<Void> answer(Opened given, Declared type, HandlerResult returned, ServerWebExchange exchange) {
        return Later.await(given, opened -> {
            if (opened.content() instanceof Result.Err<?, ?> err) {
                return type.rendersView() && opened.entity() == null && pages.answer(exchange)
                        ? Mono.error(reporter.asException(err, nameOf(returned)))
                        : writer.answer(err, opened.headers(), exchange);
            }
            return opened.hadOk() || type.mayBeEmpty()
                    ? answerOk(opened, type, returned, exchange)
                    : Mono.error(new IllegalStateException(nameOf(returned)
                            + " gave null in place of a Result. Return Result.ok(...) or Result.err(...)."));
        });
    }

    private Mono<Void> answerOk(Opened ok, Declared type, HandlerResult returned, ServerWebExchange exchange) {
        if (ok.content() == null
                && ok.entity() == null
                && ok.hadOk()
                && type.result().filter(DeclaredResult::hasNoContent).isPresent()) {
            HttpStatusCode status = exchange.getResponse().getStatusCode();
            boolean isNamed = returned.getHandler() instanceof HandlerMethod handler
                    && DeclaredResult.namedStatus(handler) != null;
            if (!isNamed && (status == null || status.value() == 200)) {
                exchange.getResponse().setStatusCode(HttpStatus.NO_CONTENT);
            }
            return Mono.empty();
        }
        Object value = ok.plain();
        ResolvableType plain = ok.bodyType(type.body());
        if (ok.entity() != null) {
            plain = ResolvableType.forClassWithGenerics(
                    value instanceof ResponseEntity<?> ? ResponseEntity.class : HttpEntity.class, plain);
        }
        return pass(
                value, new ValueParameter(returned.getReturnTypeSource(), plain.getType(), value), returned, exchange);
    }

    private Mono<Void> pass(
            @Nullable Object value, MethodParameter type, HandlerResult returned, ServerWebExchange exchange) {
        HandlerResult plain = new HandlerResult(returned.getHandler(), value, type, returned.getBindingContext());
        for (HandlerResultHandler handler : springs.get()) {
            if (handler.supports(plain)) {
                return handler.handleResult(exchange, plain);
            }
        }
        return Mono.error(
                new IllegalStateException("No HandlerResultHandler takes the value of " + nameOf(returned) + "."));
    }

    private Declared declaredBy(HandlerResult returned) {
        return declared.computeIfAbsent(
                returned.getReturnTypeSource(), source -> declare(returned.getReturnType(), source));
    }

    private static Declared declare(ResolvableType type, MethodParameter source) {
        Optional<DeclaredResult> result = DeclaredResult.of(type);
        List<Class<?>> around = result.map(DeclaredResult::around).orElse(List.of());
        Class<?> innermost = around.isEmpty() ? Result.class : around.get(around.size() - 1);
        boolean writesBody = source.hasMethodAnnotation(ResponseBody.class)
                || AnnotatedElementUtils.hasAnnotation(source.getContainingClass(), ResponseBody.class)
                || Carriers.layers(type).stream().anyMatch(layer -> HttpEntity.class.isAssignableFrom(layer.toClass()));
        return new Declared(result, BodyTypes.in(type), Carriers.isAtHand(innermost), !writesBody);
    }

    private static String nameOf(HandlerResult returned) {
        MethodParameter source = returned.getReturnTypeSource();
        return Names.of(source.getContainingClass(), requireNonNull(source.getMethod()));
    }
}
