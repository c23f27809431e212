package dev.risky.spring.graphql;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.returns.ResultWrappers;
import graphql.execution.DataFetcherResult;
import graphql.execution.ResultPath;
import graphql.execution.instrumentation.InstrumentationState;
import graphql.execution.instrumentation.SimplePerformantInstrumentation;
import graphql.execution.instrumentation.parameters.InstrumentationFieldFetchParameters;
import graphql.schema.DataFetcher;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.GraphQLFieldDefinition;
import graphql.schema.LightDataFetcher;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;

/**
 * Unwraps the Results that any data fetcher returns. An Ok becomes its value, and an Err becomes null with one entry in
 * {@code errors}.
 */
final class ResultInstrumentation extends SimplePerformantInstrumentation {
    private final ErrDataFetcherExceptionResolver errors;

    ResultInstrumentation(ErrDataFetcherExceptionResolver errors) {
        this.errors = errors;
    }

    @Override
    public DataFetcher<?> instrumentDataFetcher(
            DataFetcher<?> fetcher,
            InstrumentationFieldFetchParameters parameters,
            @Nullable InstrumentationState state) {
        if (!(fetcher instanceof LightDataFetcher<?> property)) {
            return field -> unwrapFetched(fetcher.get(field), () -> field);
        }
        // The wrapper of a light fetcher must be light too, or GraphQL would create an environment for every property.
        return new LightDataFetcher<@Nullable Object>() {
            @Override
            public @Nullable Object get(
                    GraphQLFieldDefinition definition, @Nullable Object source, Supplier<DataFetchingEnvironment> field)
                    throws Exception {
                return unwrapFetched(property.get(definition, source, field), field);
            }

            @Override
            public @Nullable Object get(DataFetchingEnvironment field) throws Exception {
                return unwrapFetched(property.get(field), () -> field);
            }
        };
    }

    private @Nullable Object unwrapFetched(@Nullable Object value, Supplier<DataFetchingEnvironment> field) {
        if (value instanceof Publisher<?> events) {
            return Flux.from(events)
                    .map(event -> requireNonNullElseGet(
                            open(event, field, null),
                            () -> DataFetcherResult.newResult().build()));
        }
        return holdsResult(value) || ResultWrappers.awaitable(value) != null
                ? ResultWrappers.map(value, content -> open(content, field, null))
                : value;
    }

    /**
     * Unwraps each Result in a value.
     *
     * @param element the path of the list element that the value is, or null for the field's own value
     */
    private @Nullable Object open(
            @Nullable Object fetched, Supplier<DataFetchingEnvironment> field, @Nullable ResultPath element) {
        if (!holdsResult(fetched)) {
            return fetched;
        }
        Object value = ResultWrappers.open(fetched);
        ResultPath path =
                element != null ? element : field.get().getExecutionStepInfo().getPath();
        if (value instanceof Result.Err<?, ?> err) {
            return DataFetcherResult.newResult()
                    .error(errors.toError(err.error(), err, field.get(), path))
                    .build();
        }
        if (value instanceof Result.Ok<?, ?> ok) {
            return open(KotlinTypes.orNull(ok.value()), field, path);
        }
        if (value instanceof DataFetcherResult<?> outer) {
            DataFetcherResult<Object> opened = outer.map(data -> open(data, field, path));
            return opened.getData() instanceof DataFetcherResult<?> inner
                    ? opened.transform(merged -> merged.data(inner.getData()).errors(inner.getErrors()))
                    : opened;
        }
        List<@Nullable Object> opened = new ArrayList<>();
        for (Object item : (Collection<?>) requireNonNull(value)) {
            opened.add(open(item, field, path.segment(opened.size())));
        }
        return opened;
    }

    private static boolean holdsResult(@Nullable Object fetched) {
        Object value = ResultWrappers.open(fetched);
        return value instanceof Result<?, ?>
                || (value instanceof DataFetcherResult<?> outer && holdsResult(outer.getData()))
                || (value instanceof Collection<?> all && all.stream().anyMatch(ResultInstrumentation::holdsResult));
    }
}
