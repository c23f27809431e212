package dev.risky.spring.webflux;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.Causes;
import dev.risky.spring.http.CommittedResponseException;
import dev.risky.spring.http.ExceptionErrorResolver;
import dev.risky.spring.problem.RemoteErrors;
import dev.risky.spring.report.ErrorReport;
import java.util.Set;
import org.springframework.core.Ordered;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.web.server.ResponseStatusException;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebExceptionHandler;
import org.springframework.web.server.handler.ExceptionHandlingWebHandler;
import reactor.core.publisher.Mono;

/**
 * Answers the exceptions that no handler or filter has caught.
 *
 * @param takesAll whether to also answer exceptions that neither carry an Err nor are mapped to a problem
 */
record ProblemExceptionHandler(ExceptionErrorResolver errors, ProblemWriter writer, boolean takesAll, int order)
        implements WebExceptionHandler, Ordered {
    private static final Set<String> HANG_UPS = Set.of("reactor.netty.channel.AbortedException");

    @Override
    public Mono<Void> handle(ServerWebExchange exchange, Throwable thrown) {
        if (thrown instanceof CommittedResponseException
                || Causes.isAny(thrown, HANG_UPS)
                || Causes.isHangUp(thrown)
                || (!errors.isRiskyError(thrown) && (exchange.getResponse().isCommitted() || !takesAll))) {
            return Mono.error(thrown);
        }
        ReactiveExchange request = new ReactiveExchange(exchange);
        return writer.pages()
                .shouldAnswer(exchange)
                .flatMap(isPaged -> isPaged
                        ? Mono.error(errors.isRiskyError(thrown) ? forPage(thrown, request) : thrown)
                        : answer(thrown, request));
    }

    private Mono<Void> answer(Throwable thrown, ReactiveExchange request) {
        if (errors.isRiskyError(thrown)) {
            // HttpWebHandlerAdapter marks the observation with this attribute, even for a 4xx. A thrown Err is to be
            // observed as a returned one is.
            request.exchange().getAttributes().remove(ExceptionHandlingWebHandler.HANDLED_WEB_EXCEPTION);
        }
        return writer.answer(errors.uncaught(thrown, request), request.exchange());
    }

    private ResponseStatusException forPage(Throwable thrown, ReactiveExchange request) {
        Object error = RemoteErrors.masked(errors.uncaught(thrown, request).error());
        ErrorReport report = writer.problems().reporter().report(error, request);
        new ReactiveResponseHeaders(request.exchange().getResponse()).prepareForPage(report, HttpHeaders.EMPTY);
        return new ResponseStatusException(
                HttpStatusCode.valueOf(report.status()), requireNonNullElse(report.detail(), report.title()));
    }

    @Override
    public int getOrder() {
        return order;
    }
}
