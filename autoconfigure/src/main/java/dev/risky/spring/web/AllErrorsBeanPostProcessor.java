package dev.risky.spring.web;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.MediaType;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.View;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.annotation.ResponseStatusExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.support.DefaultHandlerExceptionResolver;

/** Adds Risky's exception resolvers to Spring's, and replaces Boot's whitelabel page with a problem. */
final class AllErrorsBeanPostProcessor implements BeanPostProcessor {

    private final Supplier<ErrorPages> pages;

    /** The pages are created on first use, because the application's customizers may depend on Spring MVC's beans. */
    AllErrorsBeanPostProcessor(Supplier<ErrorPages> pages) {
        this.pages = pages;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof HandlerExceptionResolverComposite composite) {
            ProblemHandlerExceptionResolver problemResolver = new ProblemHandlerExceptionResolver(pages);
            List<HandlerExceptionResolver> resolvers = new ArrayList<>();
            for (HandlerExceptionResolver resolver : composite.getExceptionResolvers()) {
                if (resolver instanceof ExceptionHandlerExceptionResolver handlers) {
                    resolvers.add(problemResolver.aheadOf(handlers));
                }
                resolvers.add(resolver);
            }
            long firstFallback = resolvers.stream()
                    .takeWhile(resolver -> !isDefaultResolver(resolver))
                    .count();
            resolvers.add((int) firstFallback, problemResolver);
            composite.setExceptionResolvers(resolvers);
        }
        return beanName.equals("error") && isWhitelabel(bean) ? new ProblemView(pages) : bean;
    }

    /**
     * Boot's auto-configuration decides whether the application needs a default view named {@code error}. A bean of Risky's with
     * that name would also hide the application's own view where that auto-configuration is excluded.
     */
    private static boolean isWhitelabel(Object bean) {
        return bean.getClass().getNestHost().getSimpleName().equals("ErrorMvcAutoConfiguration");
    }

    private static boolean isDefaultResolver(HandlerExceptionResolver resolver) {
        return resolver.getClass() == ResponseStatusExceptionResolver.class
                || resolver.getClass() == DefaultHandlerExceptionResolver.class;
    }

    private record ProblemView(Supplier<ErrorPages> pages) implements View {

        /** Returns the whitelabel page's type, so that content negotiation chooses this view in the same cases. */
        @Override
        public String getContentType() {
            return MediaType.TEXT_HTML_VALUE;
        }

        @Override
        public void render(@Nullable Map<String, ?> model, HttpServletRequest request, HttpServletResponse response)
                throws IOException {
            pages.get().answerDispatch(request, response);
        }
    }
}
