package dev.risky.spring.graphql;

import dev.risky.Result;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorTypeValidator;
import dev.risky.spring.returns.ResultWrappers;
import dev.risky.spring.returns.ReturnShape;
import graphql.schema.DataFetcher;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.FieldCoordinates;
import graphql.schema.idl.RuntimeWiring;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.core.Ordered;
import org.springframework.core.ResolvableType;
import org.springframework.graphql.execution.RuntimeWiringConfigurer;
import org.springframework.graphql.execution.SelfDescribingDataFetcher;

/**
 * Wraps each controller method that may return a Result in a {@link ControllerDataFetcher}, and validates its error
 * type. It also shows Spring's schema inspection that method as if it returned the plain value.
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
        if (!results.isEmpty()) {
            ResolvableType error = results.get(0).getGeneric(1);
            check(catalogue.partType(error), method, field);
            errors.declare(field, error.toClass());
        } else if (ReturnShape.of(method.getReturnType()) == null) {
            return;
        }
        DataFetcher<?> unwrapping =
                new ControllerDataFetcher(method, field.getTypeName().equals("Subscription"), new FieldValues(errors));
        // A proxy also passes on the methods that the interface has only in Spring for GraphQL 2.
        ProxyFactory proxy = new ProxyFactory(SelfDescribingDataFetcher.class, (MethodInterceptor)
                call -> switch (call.getMethod().getName()) {
                    case "getReturnType" -> plain;
                    case "get" -> unwrapping.get((DataFetchingEnvironment) call.getArguments()[0]);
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

    /**
     * Returns the type with each Result replaced by its value type, and each future by its content. The Result types
     * are added to {@code found}.
     */
    private static ResolvableType withoutResults(ResolvableType type, int depth, List<ResolvableType> found) {
        if (depth == 0) {
            return type;
        }
        if (type.toClass() == Result.class) {
            found.add(type);
            return withoutResults(type.getGeneric(0), depth - 1, found);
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
