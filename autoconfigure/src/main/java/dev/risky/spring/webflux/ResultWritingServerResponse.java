package dev.risky.spring.webflux;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.ResponseCookie;
import org.springframework.http.server.reactive.ServerHttpResponse;
import org.springframework.util.MultiValueMap;
import org.springframework.web.reactive.function.BodyInserter;
import org.springframework.web.reactive.function.server.EntityResponse;
import org.springframework.web.reactive.function.server.ServerResponse;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;

/**
 * Writes a route's response with a {@link RouteBodyHttpMessageWriter}. It shows the response's own status, headers and
 * entity, because a result handler of the application's may read them.
 */
class ResultWritingServerResponse implements ServerResponse {

    private final ServerResponse delegate;
    private final ProblemWriter problems;

    private ResultWritingServerResponse(ServerResponse delegate, ProblemWriter problems) {
        this.delegate = delegate;
        this.problems = problems;
    }

    static ServerResponse around(ServerResponse response, ProblemWriter problems) {
        return response instanceof EntityResponse<?> entity
                ? new WithEntity<>(entity, problems)
                : new ResultWritingServerResponse(response, problems);
    }

    @Override
    public Mono<Void> writeTo(ServerWebExchange exchange, Context context) {
        return delegate.writeTo(exchange, new RouteBodyHttpMessageWriter(exchange, context, problems));
    }

    @Override
    public HttpStatusCode statusCode() {
        return delegate.statusCode();
    }

    @Override
    @SuppressWarnings({"deprecation", "removal"}) // Spring 6 still requires this method.
    public int rawStatusCode() {
        return statusCode().value();
    }

    @Override
    public HttpHeaders headers() {
        return delegate.headers();
    }

    @Override
    public MultiValueMap<String, ResponseCookie> cookies() {
        return delegate.cookies();
    }

    private static final class WithEntity<T> extends ResultWritingServerResponse implements EntityResponse<T> {
        private final EntityResponse<T> response;

        WithEntity(EntityResponse<T> response, ProblemWriter problems) {
            super(response, problems);
            this.response = response;
        }

        @Override
        public T entity() {
            return response.entity();
        }

        @Override
        public BodyInserter<T, ? super ServerHttpResponse> inserter() {
            return response.inserter();
        }
    }
}
