package dev.risky.spring.webflux;

import dev.risky.spring.http.Thrown;
import dev.risky.spring.problem.HttpStatuses;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.Ordered;
import org.springframework.core.io.buffer.DataBuffer;
import org.springframework.core.io.buffer.DataBufferUtils;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.http.server.reactive.ServerHttpResponseDecorator;
import org.springframework.web.server.ServerWebExchange;
import org.springframework.web.server.WebFilter;
import org.springframework.web.server.WebFilterChain;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Makes a problem of Spring Security's own refusals. On WebFlux they set a status and end the response, as an application's
 * entry point or handler may, whose answer must stay: so only the caller tells them apart.
 */
record SecurityRefusals(ProblemWriter writer) implements WebFilter, Ordered {
    @Override
    public Mono<Void> filter(ServerWebExchange exchange, WebFilterChain chain) {
        Watched watched = new Watched(exchange.getResponse());
        return chain.filter(exchange.mutate().response(watched).build())
                .then(Mono.defer(() -> watched.refusal == 0 || watched.isCommitted()
                        ? Mono.empty()
                        : writer.answer(exchange, request -> new Thrown(HttpStatuses.failure(watched.refusal)))));
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE + 2;
    }

    private static final class Watched extends ServerHttpResponseDecorator {
        private volatile int refusal;

        Watched(ServerHttpResponse response) {
            super(response);
        }

        @Override
        public boolean setStatusCode(@Nullable HttpStatusCode status) {
            refusal = status != null && status.isError() && isCalledBySecurity("setStatusCode") ? status.value() : 0;
            return super.setStatusCode(status);
        }

        @Override
        public Mono<Void> setComplete() {
            return refusal == 0 ? super.setComplete() : Mono.empty();
        }

        /** Its body is an exception's message. */
        @Override
        public Mono<Void> writeWith(Publisher<? extends DataBuffer> body) {
            return refusal != 0 && isCalledBySecurity("writeWith")
                    ? Flux.from(body).doOnNext(DataBufferUtils::release).then()
                    : super.writeWith(body);
        }

        /** The frames with the method's own name are those of other decorators. */
        private static boolean isCalledBySecurity(String method) {
            return StackWalker.getInstance()
                    .walk(frames -> frames.skip(1)
                            .dropWhile(frame -> frame.getMethodName().equals(method))
                            .limit(1)
                            .anyMatch(frame -> frame.getClassName().startsWith("org.springframework.security.")));
        }
    }
}
