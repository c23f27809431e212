package dev.risky.spring.graphql;

import dev.risky.Result;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorTypeValidator;
import dev.risky.spring.returns.ResultWrappers;
import graphql.schema.DataFetcher;
import graphql.schema.FieldCoordinates;
import graphql.schema.idl.RuntimeWiring;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.Ordered;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.graphql.execution.RuntimeWiringConfigurer;
import org.springframework.graphql.execution.SelfDescribingDataFetcher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Validates the error type of each controller method that declares a Result. It also shows Spring's schema inspection
 * that method as if it returned the plain value.
 */
record ResultRuntimeWiringConfigurer(
        ErrDataFetcherExceptionResolver errors, ErrorCatalogue catalogue, UnsupportedUsageReporter reporter)
        implements RuntimeWiringConfigurer, Ordered {
    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }

    /**
     * Replaces fetchers in the wiring, because Spring's schema inspection reads them there. It would not see what a
     * {@code GraphQLTypeVisitor} puts in the code registry.
     */
    @Override
    @SuppressWarnings("rawtypes") // GraphQL's own maps are raw.
    public void configure(RuntimeWiring.Builder builder) {
        builder.build()
                .getDataFetchers()
                .forEach((type, fields) -> Map.copyOf(fields).forEach((name, fetcher) -> {
                    if (fetcher instanceof SelfDescribingDataFetcher<?> method) {
                        replace(method, FieldCoordinates.coordinates(type, name), builder);
                    }
                }));
    }

    private void replace(SelfDescribingDataFetcher<?> method, FieldCoordinates field, RuntimeWiring.Builder builder) {
        List<ResolvableType> results = new ArrayList<>();
        ResolvableType plain = withoutResults(method.getReturnType(), ResultWrappers.MAX_DEPTH, results);
        if (results.isEmpty()) {
            return;
        }
        ResolvableType result = results.get(0);
        check(catalogue.partType(result.getGeneric(1)), method, field);
        errors.declare(field, result.getGeneric(1).toClass());
        boolean isSubscription = field.getTypeName().equals("Subscription");
        boolean hasAsyncValue = adapterOf(result.getGeneric(0).toClass(), null) != null;
        ProxyFactory proxy = new ProxyFactory(SelfDescribingDataFetcher.class, (MethodInterceptor)
                call -> switch (call.getMethod().getName()) {
                    case "getReturnType" -> plain;
                    case "get" -> hasAsyncValue ? flatten(call.proceed(), isSubscription) : call.proceed();
                    default -> call.proceed();
                });
        proxy.setTarget(method);
        // Strict mode refuses a second fetcher for a field. It has checked the application's fetchers by now.
        builder.strictMode(false)
                .type(
                        field.getTypeName(),
                        type -> type.dataFetcher(field.getFieldName(), (DataFetcher<?>) proxy.getProxy()));
    }

    /** Spring GraphQL does not hand out a field's method, so the entry of {@code risky.allow} names the field. */
    private void check(Class<?> errorType, SelfDescribingDataFetcher<?> method, FieldCoordinates field) {
        Collection<Misuse> misuses;
        try {
            catalogue.declare(errorType);
            misuses = ErrorTypeValidator.gaps(
                            catalogue.reachableVariantsOf(errorType).variants())
                    .values();
            catalogue.validator().openTypes(errorType, method.getDescription()).forEach(reporter::advise);
        } catch (MisuseException refused) {
            misuses = refused.misuses();
        }
        String entry = field.getTypeName() + "#" + field.getFieldName();
        misuses.forEach(
                misuse -> reporter.refuse(new UnsupportedUsage(misuse.in(method.getDescription()), entry, Set.of())));
    }

    /** Takes the stream or Mono out of an Ok, because Spring subscribes only to the outermost value. */
    private static @Nullable Object flatten(@Nullable Object returned, boolean isSubscription) {
        ReactiveAdapter outer = adapterOf(null, returned);
        if (returned == null || (outer != null && outer.isMultiValue())) {
            return returned;
        }
        Mono<?> result = outer == null ? Mono.just(returned) : Mono.from(outer.toPublisher(returned));
        return isSubscription
                ? result.flatMapMany(emitted -> contentOf(emitted, false))
                : result.flatMap(emitted -> Mono.from(contentOf(emitted, true)));
    }

    private static Publisher<?> contentOf(Object emitted, boolean collectToList) {
        Object value = emitted instanceof Result.Ok<?, ?> ok ? ok.value() : null;
        ReactiveAdapter adapter = adapterOf(null, value);
        if (adapter == null) {
            return Mono.just(emitted);
        }
        return collectToList && adapter.isMultiValue()
                ? Flux.from(adapter.toPublisher(value)).collectList()
                : adapter.toPublisher(value);
    }

    private static @Nullable ReactiveAdapter adapterOf(@Nullable Class<?> type, @Nullable Object value) {
        return ReactiveAdapterRegistry.getSharedInstance().getAdapter(type, value);
    }

    /**
     * Returns the type with each Result replaced by its value type, and each future by its content. The Result types
     * are added to {@code found}.
     */
    private static ResolvableType withoutResults(ResolvableType type, int depth, List<ResolvableType> found) {
        if (type.toClass() == Result.class) {
            found.add(type);
            return type.getGeneric(0);
        }
        if (depth == 0) {
            return type;
        }
        ResolvableType awaited = ResultWrappers.awaited(type);
        if (awaited != null) {
            return withoutResults(awaited, depth - 1, found);
        }
        int before = found.size();
        ResolvableType[] arguments = Stream.of(type.getGenerics())
                .map(argument -> withoutResults(argument, depth - 1, found))
                .toArray(ResolvableType[]::new);
        return found.size() == before ? type : ResolvableType.forClassWithGenerics(type.toClass(), arguments);
    }
}
