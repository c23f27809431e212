package dev.risky.spring.web;

import dev.risky.spring.http.ExceptionErrorResolver;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.http.MediaType;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.View;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.annotation.ResponseStatusExceptionResolver;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.support.DefaultHandlerExceptionResolver;

/** Puts our resolvers among Spring's, and our view in place of Boot's whitelabel page. */
final class AllErrorsBeanPostProcessor implements BeanPostProcessor {

    private final ObjectProvider<ExceptionErrorResolver> errors;
    private final ObjectProvider<ErrorPages> pages;

    AllErrorsBeanPostProcessor(ObjectProvider<ExceptionErrorResolver> errors, ObjectProvider<ErrorPages> pages) {
        this.errors = errors;
        this.pages = pages;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (bean instanceof HandlerExceptionResolverComposite composite) {
            List<HandlerExceptionResolver> resolvers = new ArrayList<>(composite.getExceptionResolvers());
            int ahead = 0;
            while (ahead < resolvers.size() && !isSpringsFallback(resolvers.get(ahead))) {
                ahead++;
            }
            // Made on first use, as the application's customizers may depend on Spring MVC's beans.
            Supplier<ProblemHandlerExceptionResolver> ours = SingletonSupplier.of(
                    () -> new ProblemHandlerExceptionResolver(errors.getObject(), pages.getObject()));
            resolvers.add(
                    ahead,
                    (request, response, handler, exception) ->
                            ours.get().resolveException(request, response, handler, exception));
            for (int place = resolvers.size() - 1; place >= 0; place--) {
                if (resolvers.get(place) instanceof ExceptionHandlerExceptionResolver own) {
                    ExceptionHandlers handlers = new ExceptionHandlers(own);
                    resolvers.add(
                            place,
                            (request, response, handler, exception) ->
                                    ours.get().resolveAhead(handlers, request, response, handler, exception));
                }
            }
            composite.setExceptionResolvers(resolvers);
        }
        return beanName.equals("error") && isWhitelabel(bean) ? new Replacement(pages) : bean;
    }

    /**
     * Boot's auto-configuration decides whether the application needs a default view named {@code error}. A bean of Risky's with
     * that name would also hide the application's own view where that auto-configuration is excluded.
     */
    private static boolean isWhitelabel(Object bean) {
        return bean.getClass().getNestHost().getSimpleName().equals("ErrorMvcAutoConfiguration");
    }

    private static boolean isSpringsFallback(HandlerExceptionResolver resolver) {
        return resolver.getClass() == ResponseStatusExceptionResolver.class
                || resolver.getClass() == DefaultHandlerExceptionResolver.class;
    }

    private record Replacement(ObjectProvider<ErrorPages> pages) implements View {

        /** What the whitelabel page says, so that this is chosen in the same cases. */
        @Override
        public String getContentType() {
            return MediaType.TEXT_HTML_VALUE;
        }

        @Override
        public void render(@Nullable Map<String, ?> model, HttpServletRequest request, HttpServletResponse response)
                throws IOException {
            pages.getObject().answerDispatch(request, response);
        }
    }
}
