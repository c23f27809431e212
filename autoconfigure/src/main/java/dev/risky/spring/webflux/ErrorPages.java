package dev.risky.spring.webflux;

import dev.risky.Result;
import java.util.List;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.ApplicationContext;
import org.springframework.util.StringUtils;
import org.springframework.web.server.ServerWebExchange;
import reactor.util.context.Context;

/** Whether the application has HTML error pages, where Boot's handler looks for them. */
record ErrorPages(boolean exist) {
    static ErrorPages in(ApplicationContext context) {
        Stream<String> files = Binder.get(context.getEnvironment())
                .bind("spring.web.resources.static-locations", Bindable.listOf(String.class))
                .orElse(List.of(
                        "classpath:/static",
                        "classpath:/public",
                        "classpath:/resources",
                        "classpath:/META-INF/resources"))
                .stream()
                .map(folder -> StringUtils.trimTrailingCharacter(folder, '/') + "/error/*");
        return new ErrorPages(Stream.concat(
                        Stream.of("classpath:/templates/error.*", "classpath:/templates/error/*"), files)
                .anyMatch(pattern -> Result.attempt(
                                () -> context.getResources(pattern.replace("classpath:/", "classpath*:")))
                        .isOkAnd(found -> found.length > 0)));
    }

    boolean answer(ServerWebExchange exchange) {
        return exist && new ReactiveExchange(exchange, Context.empty()).asksForHtml();
    }
}
