package dev.risky.spring.graphql;

import static java.util.Objects.requireNonNullElseGet;

import graphql.execution.DataFetcherResult;
import graphql.execution.instrumentation.InstrumentationState;
import graphql.execution.instrumentation.SimplePerformantInstrumentation;
import graphql.execution.instrumentation.parameters.InstrumentationFieldFetchParameters;
import graphql.schema.DataFetcher;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.GraphQLFieldDefinition;
import graphql.schema.LightDataFetcher;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import org.springframework.core.Ordered;
import org.springframework.core.ResolvableType;
import org.springframework.graphql.execution.SelfDescribingDataFetcher;
import reactor.core.publisher.Flux;

/** Unwraps the Results that any data fetcher returns, whether or not it declares them. */
final class ResultInstrumentation extends SimplePerformantInstrumentation implements Ordered {
    private final FieldValues values;

    ResultInstrumentation(FieldValues values) {
        this.values = values;
    }

    /** The first instrumentation is the innermost, so the others, such as Spring's observation, see no Result. */
    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public DataFetcher<?> instrumentDataFetcher(
            DataFetcher<?> fetcher,
            InstrumentationFieldFetchParameters parameters,
            @Nullable InstrumentationState state) {
        if (!(fetcher instanceof LightDataFetcher<?> property)) {
            DataFetcher<?> unwrapping = field -> unwrap(fetcher.get(field), field.getFieldDefinition(), () -> field);
            return fetcher instanceof SelfDescribingDataFetcher<?> described
                    ? new DescribedDataFetcher(unwrapping, described)
                    : unwrapping;
        }
        // The wrapper of a light fetcher must be light too, or GraphQL would create an environment for every property.
        return new LightDataFetcher<@Nullable Object>() {
            @Override
            public @Nullable Object get(
                    GraphQLFieldDefinition definition, @Nullable Object source, Supplier<DataFetchingEnvironment> field)
                    throws Exception {
                return unwrap(property.get(definition, source, field), definition, field);
            }

            @Override
            public @Nullable Object get(DataFetchingEnvironment field) throws Exception {
                return unwrap(property.get(field), field.getFieldDefinition(), () -> field);
            }
        };
    }

    private @Nullable Object unwrap(
            @Nullable Object fetched, GraphQLFieldDefinition definition, Supplier<DataFetchingEnvironment> field) {
        if (fetched instanceof DataFetcherResult<?> outer && outer.getData() instanceof Publisher<?> events) {
            return outer.map(data -> unwrapEvents(events, field.get()));
        }
        return fetched instanceof Publisher<?> events
                ? unwrapEvents(events, field.get())
                : values.unwrap(fetched, definition.getType(), field);
    }

    /** Spring gives a {@code SubscriptionExceptionResolver} only the exception, so the field goes in Reactor's context. */
    private Flux<Object> unwrapEvents(Publisher<?> events, DataFetchingEnvironment field) {
        return Flux.from(events)
                .<Object>map(event -> requireNonNullElseGet(
                        values.unwrapPart(event, field.getFieldType(), field),
                        () -> DataFetcherResult.newResult().build()))
                .contextWrite(context -> context.put(DataFetchingEnvironment.class, field));
    }

    /** Keeps a fetcher's description, by which {@code GraphQlObservationInstrumentation} skips the fields of a batch. */
    private record DescribedDataFetcher(DataFetcher<?> fetcher, SelfDescribingDataFetcher<?> description)
            implements SelfDescribingDataFetcher<@Nullable Object> {
        @Override
        public @Nullable Object get(DataFetchingEnvironment field) throws Exception {
            return fetcher.get(field);
        }

        @Override
        public String getDescription() {
            return description.getDescription();
        }

        @Override
        public ResolvableType getReturnType() {
            return description.getReturnType();
        }

        @Override
        public Map<String, ResolvableType> getArguments() {
            return description.getArguments();
        }

        @Override
        public boolean usesDataLoader() {
            return description.usesDataLoader();
        }
    }
}
