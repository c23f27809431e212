package dev.risky.spring.webflux;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.http.Exchange;
import dev.risky.spring.http.FlatProblemDetail;
import dev.risky.spring.http.ProblemBuilder;
import dev.risky.spring.http.RequestErrorReporter;
import dev.risky.spring.http.ResolvedError;
import dev.risky.spring.json.ApplicationJson;
import dev.risky.spring.problem.RemoteErrors;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Writes every problem of a WebFlux application. It bypasses content negotiation, which is meant for a handler's
 * success.
 */
record ProblemWriter(
        ProblemBuilder problems,
        ApplicationJson json,
        List<ReactiveProblemCustomizer> customizers,
        ReactiveErrorPages pages) {

    /** Answers an Err that a handler returned inside entities with these headers. */
    Mono<Void> answer(Result.Err<?, ?> err, HttpHeaders around, ServerWebExchange exchange) {
        RequestErrorReporter.noteSource(err, new ReactiveExchange(exchange));
        if (!exchange.getResponse().isCommitted()) {
            new ReactiveResponseHeaders(exchange.getResponse()).keep(around);
        }
        return answer(new ResolvedError(err.error()), exchange);
    }

    Mono<Void> answer(ResolvedError thrown, ServerWebExchange exchange) {
        Exchange request = new ReactiveExchange(exchange);
        ServerHttpResponse response = exchange.getResponse();
        if (response.isCommitted()) {
            return Mono.error(problems.reporter().reportUnsent(thrown.error(), request));
        }
        ResponseEntity<ProblemDetail> entity = problems.create(
                RemoteErrors.masked(thrown.error()),
                request,
                customizers,
                (customizer, problem, cause) -> customizer.customize(problem, cause, exchange));
        byte[] bytes = ((FlatProblemDetail) requireNonNull(entity.getBody())).toJson(json.mapping());
        ReactiveResponseHeaders headers = new ReactiveResponseHeaders(response);
        headers.clear(entity.getStatusCode().value());
        headers.add(thrown.headers(), entity.getHeaders());
        response.setStatusCode(entity.getStatusCode());
        response.getHeaders().setContentLength(bytes.length);
        return response.writeWith(Mono.just(response.bufferFactory().wrap(bytes)));
    }
}
