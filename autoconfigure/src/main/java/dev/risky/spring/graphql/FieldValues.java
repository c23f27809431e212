package dev.risky.spring.graphql;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.returns.ResultWrappers;
import graphql.execution.DataFetcherResult;
import graphql.execution.ResultPath;
import graphql.schema.DataFetchingEnvironment;
import graphql.schema.GraphQLList;
import graphql.schema.GraphQLType;
import graphql.schema.GraphQLTypeUtil;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Takes the Results out of what a data fetcher has returned. The field's own Err is thrown, so that connections and
 * observations see a failure. An Err that is one of several values becomes null with an entry in {@code errors}.
 */
record FieldValues(ErrDataFetcherExceptionResolver errors) {

    /** Returns the field's value without its Results, at once or inside the same asynchronous wrapper. */
    @Nullable
    Object unwrap(@Nullable Object fetched, GraphQLType type, Supplier<DataFetchingEnvironment> field) {
        if (!mayHoldResult(fetched, type) && ResultWrappers.awaitable(fetched) == null) {
            return fetched;
        }
        return ResultWrappers.map(fetched, value -> {
            if (value instanceof Result.Err<?, ?> err) {
                throw errors.toException(err, field.get());
            }
            if (value instanceof Result.Ok<?, ?> ok) {
                return unwrap(KotlinTypes.orNull(ok.value()), type, field);
            }
            return mayHoldResult(value, type) ? unwrapPart(value, type, field.get()) : value;
        });
    }

    /** Unwraps a value whose Err must not fail the whole field, such as one event of a subscription. */
    @Nullable
    Object unwrapPart(@Nullable Object part, GraphQLType type, DataFetchingEnvironment field) {
        return unwrapPart(part, type, field, field.getExecutionStepInfo().getPath());
    }

    private @Nullable Object unwrapPart(
            @Nullable Object part, GraphQLType type, DataFetchingEnvironment field, ResultPath path) {
        if (!mayHoldResult(part, type)) {
            return part;
        }
        Object value = requireNonNull(ResultWrappers.open(part));
        if (value instanceof Result.Err<?, ?> err) {
            return DataFetcherResult.newResult()
                    .error(errors.toError(err.error(), err, field, path))
                    .build();
        }
        if (value instanceof Result.Ok<?, ?> ok) {
            return unwrapPart(KotlinTypes.orNull(ok.value()), type, field, path);
        }
        if (value instanceof DataFetcherResult<?> outer) {
            DataFetcherResult<Object> opened = outer.map(data -> unwrapPart(data, type, field, path));
            return opened.getData() instanceof DataFetcherResult<?> inner
                    ? opened.transform(merged -> merged.data(inner.getData()).errors(inner.getErrors()))
                    : opened;
        }
        GraphQLType elementType = requireNonNull(elementTypeOf(type));
        List<@Nullable Object> elements = new ArrayList<>();
        requireNonNull(elementsOf(value))
                .forEach(element ->
                        elements.add(unwrapPart(element, elementType, field, path.segment(elements.size()))));
        return elements;
    }

    /**
     * Only the schema can tell a list from an object that happens to be iterable. A list that is no collection may allow
     * only one pass, so it is not searched here, and is always copied.
     */
    private static boolean mayHoldResult(@Nullable Object fetched, GraphQLType type) {
        Object value = ResultWrappers.open(fetched);
        if (value instanceof Result<?, ?>) {
            return true;
        }
        if (value instanceof DataFetcherResult<?> outer) {
            return mayHoldResult(outer.getData(), type);
        }
        GraphQLType elementType = elementTypeOf(type);
        if (elementType == null) {
            return false;
        }
        Iterable<?> elements = elementsOf(value);
        return elements instanceof Collection<?> all
                ? all.stream().anyMatch(element -> mayHoldResult(element, elementType))
                : elements != null;
    }

    private static @Nullable GraphQLType elementTypeOf(GraphQLType type) {
        return GraphQLTypeUtil.unwrapNonNull(type) instanceof GraphQLList list ? list.getWrappedType() : null;
    }

    /** Accepts what GraphQL Java accepts for a list, and consumes nothing yet. */
    @SuppressWarnings({"unchecked", "StreamToIterable"}) // The elements are read once, as Objects.
    private static @Nullable Iterable<?> elementsOf(@Nullable Object value) {
        if (value instanceof Iterable<?> iterable) {
            return iterable;
        }
        if (value instanceof Stream<?> stream) {
            return (Iterable<Object>) ((Stream<Object>) stream)::iterator;
        }
        if (value instanceof Iterator<?> iterator) {
            return (Iterable<Object>) () -> (Iterator<Object>) iterator;
        }
        return value instanceof Object[] array ? Arrays.asList(array) : null;
    }
}
