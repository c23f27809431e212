package dev.risky.spring.webflux;

import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.boot.autoconfigure.template.TemplateAvailabilityProviders;
import org.springframework.boot.autoconfigure.web.WebProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.web.server.ServerWebExchange;
import reactor.core.publisher.Mono;
import reactor.core.scheduler.Schedulers;

/**
 * Finds out whether the application has HTML error pages, in the way that Boot's
 * {@code DefaultErrorWebExceptionHandler} looks for them.
 */
record ReactiveErrorPages(Mono<Boolean> exist) {

    /** The search reads files, so it runs off the event loop, once, when the first browser meets an error. */
    static ReactiveErrorPages in(ApplicationContext context) {
        return new ReactiveErrorPages(Mono.fromSupplier(() -> search(context))
                .subscribeOn(Schedulers.boundedElastic())
                .cacheInvalidateIf(found -> false));
    }

    private static boolean search(ApplicationContext context) {
        TemplateAvailabilityProviders templates = new TemplateAvailabilityProviders(context);
        String[] folders = context.getBeanProvider(WebProperties.class)
                .getIfAvailable(WebProperties::new)
                .getResources()
                .getStaticLocations();
        return Stream.concat(
                        Stream.of("error", "4xx", "5xx"),
                        IntStream.range(400, 600).boxed())
                .map(name -> "error/" + name)
                .anyMatch(view -> templates.getProvider(view, context) != null
                        || Stream.of(folders)
                                .anyMatch(folder -> context.getResource(folder + view + ".html")
                                        .exists()));
    }

    /** Emits whether Boot's handler should answer this request's error with a page. */
    Mono<Boolean> shouldAnswer(ServerWebExchange exchange) {
        return !exchange.getResponse().isCommitted() && new ReactiveExchange(exchange).asksForHtml()
                ? exist
                : Mono.just(false);
    }
}
