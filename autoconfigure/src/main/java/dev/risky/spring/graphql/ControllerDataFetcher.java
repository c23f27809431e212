package dev.risky.spring.graphql;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.http.DeclaredResult;
import graphql.GraphQLError;
import graphql.execution.DataFetcherResult;
import graphql.schema.DataFetcher;
import graphql.schema.DataFetchingEnvironment;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ReactiveAdapter;
import org.springframework.core.ReactiveAdapterRegistry;
import org.springframework.graphql.data.method.HandlerMethod;
import org.springframework.graphql.data.method.annotation.support.HandlerDataFetcherExceptionResolver;
import org.springframework.graphql.execution.SelfDescribingDataFetcher;
import org.springframework.graphql.execution.SubscriptionPublisherException;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/**
 * Unwraps a controller method's Result before Spring's own decorators see it. Those turn a page into a connection, and
 * subscribe to a stream, and {@link ResultInstrumentation} runs only after them.
 */
final class ControllerDataFetcher implements DataFetcher<@Nullable Object> {
    private static final ReactiveAdapterRegistry ADAPTERS = ReactiveAdapterRegistry.getSharedInstance();

    private final SelfDescribingDataFetcher<?> method;
    private final FieldValues values;
    private final boolean isSubscription;
    private final boolean isResultAroundPublisher;
    private final @Nullable ExceptionHandlers handlers;

    ControllerDataFetcher(SelfDescribingDataFetcher<?> method, boolean isSubscription, FieldValues values) {
        this.method = method;
        this.values = values;
        this.isSubscription = isSubscription;
        // Spring takes any value of a subscription for a stream.
        this.isResultAroundPublisher = DeclaredResult.of(method.getReturnType())
                .filter(result ->
                        isSubscription || ADAPTERS.getAdapter(result.value().toClass()) != null)
                .isPresent();
        this.handlers = isResultAroundPublisher ? ExceptionHandlers.of(method) : null;
    }

    @Override
    public @Nullable Object get(DataFetchingEnvironment field) throws Exception {
        Object fetched = method.get(field);
        if (isResultAroundPublisher && fetched != null) {
            ReactiveAdapter adapter = ADAPTERS.getAdapter(null, fetched);
            Mono<?> result = adapter == null
                    ? Mono.just(fetched)
                    : Flux.from(adapter.toPublisher(fetched)).singleOrEmpty();
            return isSubscription
                    ? result.flatMapMany(emitted -> contentOf(emitted, field))
                    : result.flatMap(emitted -> contentOf(emitted, field).singleOrEmpty());
        }
        return isSubscription ? fetched : values.unwrap(fetched, field.getFieldType(), () -> field);
    }

    /** Returns the events of a subscription, or the one value of any other field. */
    private Flux<?> contentOf(Object result, DataFetchingEnvironment field) {
        Object value = result instanceof Result.Ok<?, ?> ok ? ok.value() : null;
        ReactiveAdapter adapter = ADAPTERS.getAdapter(null, value);
        if (adapter == null) {
            return Mono.justOrEmpty(values.unwrap(result, field.getFieldType(), () -> field))
                    .flux();
        }
        Flux<Object> content = Flux.from(adapter.toPublisher(value)).onErrorResume(failure -> handle(failure, field));
        return adapter.isMultiValue() && !isSubscription ? content.collectList().flux() : content;
    }

    /** Spring's {@code SchemaMappingDataFetcher} does this for a returned publisher, but cannot see one inside an Ok. */
    private Mono<Object> handle(Throwable failure, DataFetchingEnvironment field) {
        Mono<List<GraphQLError>> handled = handlers == null ? Mono.empty() : handlers.resolve(failure, field);
        return handled.<Object>flatMap(errors -> isSubscription
                        ? Mono.error(new SubscriptionPublisherException(errors, failure))
                        : Mono.just(DataFetcherResult.newResult().errors(errors).build()))
                .switchIfEmpty(Mono.error(failure));
    }

    /** The {@code @GraphQlExceptionHandler} methods of a controller and of its advice. */
    private record ExceptionHandlers(HandlerDataFetcherExceptionResolver resolver, HandlerMethod method) {
        static @Nullable ExceptionHandlers of(DataFetcher<?> fetcher) {
            ForeignMember.GRAPHQL_HANDLER_METHOD.require();
            return ForeignMember.GRAPHQL_HANDLER_METHOD.isOwner(fetcher)
                    ? new ExceptionHandlers(
                            (HandlerDataFetcherExceptionResolver)
                                    requireNonNull(ForeignMember.GRAPHQL_EXCEPTION_RESOLVER.get(fetcher)),
                            (HandlerMethod) requireNonNull(ForeignMember.GRAPHQL_HANDLER_METHOD.invoke(fetcher)))
                    : null;
        }

        Mono<List<GraphQLError>> resolve(Throwable failure, DataFetchingEnvironment field) {
            return resolver.resolveException(
                    failure, field, method.createWithResolvedBean().getBean());
        }
    }
}
