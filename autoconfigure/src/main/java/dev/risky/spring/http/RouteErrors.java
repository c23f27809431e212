package dev.risky.spring.http;

import dev.risky.annotation.Errors;
import dev.risky.spring.Internal;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.HttpStatuses;
import dev.risky.spring.problem.ReachableVariants;
import dev.risky.spring.returns.ReturnShape;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RequestMethod;
import org.springframework.web.method.ControllerAdviceBean;
import org.springframework.web.method.HandlerMethod;

/** Knows which errors each route can give. OpenAPI, the type pages and the error contract all ask it. */
@Internal
public final class RouteErrors {

    /**
     * Describes one way to reach an annotated handler.
     *
     * @param method the HTTP method, or {@code *} for any
     */
    public record Route(String method, String path, HandlerMethod handler) {

        public static Stream<Route> of(Set<RequestMethod> methods, Collection<String> paths, HandlerMethod handler) {
            return (methods.isEmpty() ? Stream.of("*") : methods.stream().map(RequestMethod::name))
                    .flatMap(method -> paths.stream().map(path -> new Route(method, path, handler)));
        }

        /** Returns a name such as {@code GET /orders/{id}}. */
        public String name() {
            return method + " " + path;
        }
    }

    /**
     * Describes one error as a handler sends it.
     *
     * @param view the handler's Jackson view, if the variant has members that a view could hide
     * @param withOthers whether the problem may list further errors
     */
    public record SentError(ErrorVariant variant, @Nullable Class<?> view, boolean withOthers) {}

    private final Supplier<Stream<Route>> routes;
    private final ErrorCatalogue catalogue;
    private final Supplier<List<ControllerAdviceBean>> advice;
    private final Map<Class<?>, List<ResolvableType>> ofExceptionHandlers = new ConcurrentHashMap<>();

    RouteErrors(Supplier<Stream<Route>> routes, ErrorCatalogue catalogue, ApplicationContext context) {
        this.routes = routes;
        this.catalogue = catalogue;
        this.advice = SingletonSupplier.of(() -> ControllerAdviceBean.findAnnotatedBeans(context));
    }

    /** Returns the error type that a handler declares, in its Result or with {@link Errors}. */
    public static Optional<ResolvableType> errorTypeOf(HandlerMethod handler) {
        return DeclaredResult.of(handler)
                .map(DeclaredResult::error)
                .or(() -> Optional.ofNullable(handler.getMethodAnnotation(Errors.class))
                        .map(errors -> ResolvableType.forClass(errors.value())));
    }

    public List<Route> routes() {
        return routes.get()
                .sorted(Comparator.comparing(Route::path).thenComparing(Route::method))
                .toList();
    }

    /** Returns the errors that a handler declares, and those of the {@code @ExceptionHandler} methods that serve it. */
    public List<SentError> errorsOf(HandlerMethod handler) {
        Class<?> view = DeclaredResult.viewOf(handler);
        return Stream.concat(
                        errorTypeOf(handler).stream(),
                        ofExceptionHandlers
                                .computeIfAbsent(handler.getBeanType(), this::errorTypesOfExceptionHandlers)
                                .stream())
                .flatMap(errorType -> errorsOf(errorType, view))
                .distinct()
                .toList();
    }

    /** Returns whether a handler may give codes that {@link #errorsOf(HandlerMethod)} does not list. */
    public boolean isOpenEnded(HandlerMethod handler) {
        return errorTypeOf(handler)
                .map(errorType -> catalogue
                        .reachableVariantsOf(catalogue.partType(errorType))
                        .isOpenEnded())
                .orElse(true);
    }

    private Stream<SentError> errorsOf(ResolvableType errorType, @Nullable Class<?> view) {
        Class<?> partType = catalogue.partType(errorType);
        ReachableVariants reachable = catalogue.reachableVariantsOf(partType);
        boolean withOthers = partType != errorType.toClass() || reachable.mayBeSeveral();
        return reachable.variants().stream()
                .map(variant -> variant.isMapped() ? variant : catalogue.variantOf(HttpStatuses.failure(500)))
                .map(variant -> new SentError(variant, variant.publishesMembers() ? view : null, withOthers));
    }

    private List<ResolvableType> errorTypesOfExceptionHandlers(Class<?> controller) {
        return Stream.<Class<?>>concat(
                        Stream.of(controller),
                        advice.get().stream()
                                .filter(bean -> bean.isApplicableToBeanType(controller))
                                .map(ControllerAdviceBean::getBeanType))
                .flatMap(type ->
                        MethodDeclarations.methods(
                                        type,
                                        method -> AnnotatedElementUtils.hasAnnotation(method, ExceptionHandler.class))
                                .stream()
                                .map(method -> ReturnShape.returnType(method, type)))
                .flatMap(returned -> DeclaredResult.of(returned).stream())
                .map(DeclaredResult::error)
                .toList();
    }
}
