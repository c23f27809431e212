package dev.risky.spring.reactive;

import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.ConformanceSuite;
import dev.risky.spring.conformance.Observations;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.WayOut;
import dev.risky.spring.conformance.Wrapper;
import graphql.GraphQLError;
import graphql.GraphqlErrorBuilder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.annotation.Bean;
import org.springframework.graphql.execution.DataFetcherExceptionResolver;
import org.springframework.graphql.execution.ErrorType;
import org.springframework.graphql.execution.SubscriptionExceptionResolver;

/** What queries and subscriptions share: each cell is a field of the root type. */
abstract class GraphQlConformanceSuite extends ConformanceSuite {

    @TempDir
    static Path schemas;

    /** Classifies the twins' 404, as an application without Risky would have to. */
    static class Resolvers {
        @Bean
        DataFetcherExceptionResolver ofFields() {
            return DataFetcherExceptionResolver.forSingleError(
                    (thrown, field) -> notFound(thrown, GraphqlErrorBuilder.newError(field)));
        }

        @Bean
        SubscriptionExceptionResolver ofSubscriptions() {
            return SubscriptionExceptionResolver.forSingleError(
                    thrown -> notFound(thrown, GraphqlErrorBuilder.newError()));
        }

        private static GraphQLError notFound(Throwable thrown, GraphqlErrorBuilder<?> error) {
            return thrown instanceof Cell.NotFoundException
                    ? error.errorType(ErrorType.NOT_FOUND).message("Not there").build()
                    : null;
        }
    }

    private final String rootType;

    GraphQlConformanceSuite(String rootType) {
        this.rootType = rootType;
    }

    @Override
    protected String source(Cell cell) {
        return cell.source(
                "@org.springframework.stereotype.Controller",
                "@org.springframework.graphql.data.method.annotation.%sMapping(\"%s\")".formatted(rootType, cell.id()),
                "");
    }

    @Override
    protected Set<Shape> sentAsData() {
        return Set.of(Shape.inside(Wrapper.MESSAGE), Shape.inside(Wrapper.LIST), Shape.inside(Wrapper.FLUX));
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        String schema = cells.keySet().stream()
                .map(cell -> cell.id() + ": " + typeOf(cell))
                .collect(Collectors.joining("\n", """
                        type Entity { body: String }
                        type Message { payload: String }
                        type Query { unused: String }
                        type Subscription { unused: String }
                        extend type %s {
                        """.formatted(rootType), "}"));
        Result.attempt(() -> Files.writeString(schemas.resolve("cells.graphqls"), schema))
                .unwrap();
        return App.start(with(
                cells,
                Resolvers.class,
                Observations.class,
                "test.with=graphql,actuator",
                "spring.graphql.schema.inspection.enabled=false",
                "spring.graphql.schema.locations=" + schemas.toUri()));
    }

    private String typeOf(Cell cell) {
        Wrapper wrapper = cell.shape().wrapper();
        if (wrapper == Wrapper.ENTITY || wrapper == Wrapper.MESSAGE) {
            return wrapper == Wrapper.ENTITY ? "Entity" : "Message";
        }
        return wrapper == Wrapper.LIST || (wrapper == Wrapper.FLUX && rootType.equals("Query")) ? "[String]" : "String";
    }

    /** Asks for the cell's field under the alias {@code it}. */
    private GraphQlClient.Answer ask(Cell cell) {
        String selection =
                Map.of("Entity", "{ body }", "Message", "{ payload }").getOrDefault(typeOf(cell), "");
        app.bean(Observations.class).clear();
        return new GraphQlClient(app)
                .ask("%s { it: %s %s }".formatted(rootType.toLowerCase(Locale.ROOT), cell.id(), selection));
    }

    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) {
        GraphQlClient.Answer answer = ask(cell);
        // The error of an element or of an event is part of the value. Any other error says that the call has failed.
        List<GraphQLError> failures = rootType.equals("Query")
                ? answer.errors().stream()
                        .filter(error -> error.getPath().size() == 1)
                        .toList()
                : answer.ending();
        return Map.of(
                "failures",
                classificationsOf(failures),
                "events",
                answer.events().size(),
                "observed with an error",
                app.bean(Observations.class).errors("graphql.datafetcher"),
                VALUE,
                List.of(answer.data(), classificationsOf(answer.errors())));
    }

    private static List<String> classificationsOf(List<GraphQLError> errors) {
        return errors.stream().map(error -> error.getErrorType().toString()).toList();
    }
}
