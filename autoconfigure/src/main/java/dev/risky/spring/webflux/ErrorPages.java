package dev.risky.spring.webflux;

import dev.risky.Result;
import java.util.stream.Stream;
import org.springframework.context.ApplicationContext;
import org.springframework.web.server.ServerWebExchange;
import reactor.util.context.Context;

/** Whether the application has HTML error pages, where Boot's handler looks for them. */
record ErrorPages(boolean exist) {
    static ErrorPages in(ApplicationContext context) {
        return new ErrorPages(Stream.of(
                        "templates/error.*",
                        "templates/error/*",
                        "static/error/*",
                        "public/error/*",
                        "resources/error/*",
                        "META-INF/resources/error/*")
                .anyMatch(pattern -> Result.attempt(() -> context.getResources("classpath*:" + pattern))
                        .isOkAnd(found -> found.length > 0)));
    }

    boolean answer(ServerWebExchange exchange) {
        return exist && new ReactiveExchange(exchange, Context.empty()).asksForHtml();
    }
}
