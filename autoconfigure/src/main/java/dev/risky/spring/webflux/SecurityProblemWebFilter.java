package dev.risky.spring.webflux;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.http.ResolvedError;
import dev.risky.spring.problem.HttpStatuses;
import java.nio.charset.StandardCharsets;
import org.reactivestreams.Publisher;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Mono;

/**
 * Gives a problem body to Spring Security's default refusals, which are a Basic or Bearer challenge with no body, and the text
 * "Access Denied". Only Security's filters see the decorated response, because {@link #restoreResponse} runs right after them.
 *
 * <p>An entry point or an access-denied handler cannot do this. {@code ServerHttpSecurity} prefers one that is set to those of
 * form login and of the resource server, so the login redirect and the Bearer challenge would be lost.
 */
record SecurityProblemWebFilter(ProblemWriter writer) implements WebFilter {

    /** The order of Spring Security's {@code WebFilterChainProxy}. */
    static final int SECURITY_ORDER = -100;

    private static final String RESPONSE = SecurityProblemWebFilter.class.getName() + ".response";

    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        RefusalResponseDecorator response = new RefusalResponseDecorator(exchange, writer);
        exchange.getAttributes().put(RESPONSE, response);
        // The Basic entry point leaves the response open, and the Bearer entry point completes it.
        return chain.filter(exchange.mutate().response(response).build())
                .then(Mono.defer(() -> response.isBareChallenge() ? response.writeProblem() : Mono.empty()));
    }

    /** Gives the application the server's own response. Security answers again only if an exception comes back to it. */
    static Mono<Void> restoreResponse(ServerWebExchange exchange, WebFilterChain chain) {
        RefusalResponseDecorator response = exchange.getRequiredAttribute(RESPONSE);
        response.isWithSecurity = false;
        return chain.filter(
                        exchange.getResponse() == response
                                ? exchange.mutate()
                                        .response(response.getDelegate())
                                        .build()
                                : exchange)
                .doOnError(thrown -> response.isWithSecurity = true);
    }

    private static final class RefusalResponseDecorator extends ServerHttpResponseDecorator {
        private final ServerWebExchange exchange;
        private final ProblemWriter writer;
        private volatile boolean isWithSecurity = true;

        RefusalResponseDecorator(ServerWebExchange exchange, ProblemWriter writer) {
            super(exchange.getResponse());
            this.exchange = exchange;
            this.writer = writer;
        }

        @Override
        public Mono<Void> setComplete() {
            return isBareChallenge() ? writeProblem() : super.setComplete();
        }

        /** {@code HttpStatusServerAccessDeniedHandler} writes a fixed text. Any other text is the application's, and stays. */
        @Override
        public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
            if (!isRefusal() || !MediaType.TEXT_PLAIN_VALUE.equals(getHeaders().getFirst(HttpHeaders.CONTENT_TYPE))) {
                return super.writeWith(body);
            }
            return DataBufferUtils.join(body).flatMap(text -> {
                if (!text.toString(StandardCharsets.UTF_8).equals("Access Denied")) {
                    return super.writeWith(Mono.just(text));
                }
                DataBufferUtils.release(text);
                return writeProblem();
            });
        }

        boolean isBareChallenge() {
            return isRefusal()
                    && String.valueOf(getHeaders().getFirst(HttpHeaders.WWW_AUTHENTICATE))
                            .matches("(Basic|Bearer)\\b.*");
        }

        Mono<Void> writeProblem() {
            return writer.answer(new ResolvedError(HttpStatuses.failure(status())), exchange);
        }

        private boolean isRefusal() {
            return isWithSecurity && !isCommitted() && HttpStatuses.isError(status());
        }

        private int status() {
            return requireNonNullElse(getStatusCode(), HttpStatus.OK).value();
        }
    }
}
