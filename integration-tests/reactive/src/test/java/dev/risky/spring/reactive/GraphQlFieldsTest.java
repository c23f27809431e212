package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.conformance.Observations;
import dev.risky.spring.reactive.GraphQlClient.Answer;
import graphql.GraphQLError;
import graphql.GraphqlErrorBuilder;
import io.micrometer.context.ContextRegistry;
import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.data.domain.PageImpl;
import org.springframework.data.domain.ScrollPosition;
import org.springframework.data.domain.Window;
import org.springframework.graphql.ExecutionGraphQlService;
import org.springframework.graphql.data.method.annotation.Argument;
import org.springframework.graphql.data.method.annotation.BatchMapping;
import org.springframework.graphql.data.method.annotation.GraphQlExceptionHandler;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.graphql.data.method.annotation.SchemaMapping;
import org.springframework.graphql.data.method.annotation.SubscriptionMapping;
import org.springframework.graphql.execution.RuntimeWiringConfigurer;
import org.springframework.graphql.support.DefaultExecutionGraphQlRequest;
import org.springframework.stereotype.Controller;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** Connections, lists, subscriptions and observations, beyond the shapes of the conformance suite. */
class GraphQlFieldsTest {

    public record Path(int nameCount) implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return List.of("a", "b").iterator();
        }
    }

    private static final ThreadLocal<String> TENANT = new ThreadLocal<>();

    private static App app;
    private static GraphQlClient client;

    record Book(String name) {}

    @Controller
    static class Library {
        final CompletableFuture<Book> slowBook = new CompletableFuture<>();

        @QueryMapping
        Result<Window<Book>, Trouble> page(@Argument String name) {
            return found(name).map(book -> Window.from(List.of(book), ScrollPosition::offset));
        }

        @QueryMapping
        Mono<Result<Window<Book>, Trouble>> laterPage(@Argument String name) {
            return Mono.just(page(name));
        }

        @QueryMapping
        Object undeclaredPage(@Argument String name) {
            return page(name);
        }

        @QueryMapping
        Result<Mono<Window<Book>>, Trouble> requiredPage(@Argument String name) {
            return page(name).map(Mono::just);
        }

        @QueryMapping
        Window<Result<Book, Trouble>> pageOfResults() {
            return Window.from(both(), ScrollPosition::offset);
        }

        @QueryMapping
        Object many(@Argument String as) {
            Iterator<Result<Book, Trouble>> once = both().iterator();
            return switch (as) {
                case "page" -> new PageImpl<>(both());
                case "stream" -> both().stream();
                case "array" -> both().toArray();
                case "iterator" -> once;
                case "iterable" -> (Iterable<Result<Book, Trouble>>) () -> once;
                default -> Result.ok(new PageImpl<>(both()));
            };
        }

        @QueryMapping
        Path path() {
            return new Path(2);
        }

        @QueryMapping
        Result<Mono<Book>, Trouble> failing() {
            return Result.ok(Mono.error(new NoSuchElementException()));
        }

        @QueryMapping
        Object foreign() {
            return Result.err(new IOException("secret"));
        }

        @QueryMapping
        public CompletableFuture<Book> slow() {
            return slowBook;
        }

        @BatchMapping
        List<Result<String, Trouble>> shelf(List<Book> books) {
            return books.stream().map(book -> Result.<String, Trouble>ok("A")).toList();
        }

        @SubscriptionMapping
        Result<Flux<Book>, Trouble> books(@Argument String name) {
            return found(name).map(book -> Flux.just(book, book));
        }

        @SubscriptionMapping
        Mono<Result<Flux<Book>, Trouble>> laterBooks(@Argument String name) {
            return Mono.just(books(name));
        }

        @SubscriptionMapping
        Flux<Result<Book, Trouble>> each() {
            return Flux.just(found("none"), found("emma"));
        }

        @SubscriptionMapping
        Flux<Book> unwrapped() {
            return Flux.fromIterable(both()).map(Result::unwrap);
        }

        @SubscriptionMapping
        Result<Flux<Book>, Trouble> interrupted() {
            return Result.ok(Flux.error(new NoSuchElementException()));
        }

        @GraphQlExceptionHandler
        GraphQLError handle(NoSuchElementException thrown) {
            return GraphqlErrorBuilder.newError().message("Handled").build();
        }

        private static List<Result<Book, Trouble>> both() {
            return List.of(found("emma"), found("none"));
        }

        private static Result<Book, Trouble> found(String name) {
            return Trouble.okIf(!name.equals("none"), new Book(name));
        }
    }

    @Controller
    static class Tenants {
        @Risky
        @SchemaMapping
        public Mono<Result<String, Failure>> tenant(Book book) {
            return Mono.just(Result.ok(TENANT.get()));
        }
    }

    static class Wiring {
        @Bean
        RuntimeWiringConfigurer byHand() {
            return wiring -> wiring.type(
                    "Query", type -> type.dataFetcher("byHand", field -> Result.err(Failure.unavailable("Down"))));
        }
    }

    @BeforeAll
    static void start() {
        ContextRegistry.getInstance().registerThreadLocalAccessor("tenant", TENANT);
        app = App.start(
                Library.class,
                Tenants.class,
                Wiring.class,
                Observations.class,
                "test.with=graphql,actuator",
                "spring.graphql.schema.locations=classpath:library/");
        client = new GraphQlClient(app);
    }

    @AfterAll
    static void stop() {
        ContextRegistry.getInstance().removeThreadLocalAccessor("tenant");
        app.close();
    }

    @BeforeEach
    void forgetObservations() {
        app.bean(Observations.class).clear();
    }

    private static void isMissingAt(List<GraphQLError> errors, Object... path) {
        assertThat(errors).singleElement().satisfies(error -> {
            assertThat(error.getPath()).containsExactly(path);
            assertThat(error.getMessage()).isEqualTo("No A-17");
            assertThat(error.getExtensions()).isEqualTo(Map.of("code", "missing", "sku", "A-17"));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"page", "laterPage", "undeclaredPage", "requiredPage"})
    void aConnectionHasTheEdgesOfAnOkAndTheEntryOfAnErr(String field) {
        String query = "{ it: " + field + "(name: \"%s\") { edges { node { name } } } }";

        assertThat(client.ask(query.formatted("emma")).data()).containsExactly("{it={edges=[{node={name=emma}}]}}");
        Answer refused = client.ask(query.formatted("none"));
        assertThat(refused.data()).containsExactly(field.equals("requiredPage") ? "null" : "{it=null}");
        isMissingAt(refused.errors(), "it");
    }

    @Test
    void anErrInAPageFailsOnlyItsNode() {
        Answer answer = client.ask("{ it: pageOfResults { edges { node { name } } } }");

        // The node of Spring's generated edge type is non-null, so its edge is null.
        assertThat(answer.data()).containsExactly("{it={edges=[{node={name=emma}}, null]}}");
        isMissingAt(answer.errors(), "it", "edges", 1, "node");
    }

    @ParameterizedTest
    @ValueSource(strings = {"page", "stream", "array", "iterator", "iterable", "ok"})
    void anyListMayHoldResults(String as) {
        Answer answer = client.ask("{ many(as: \"" + as + "\") { name } }");

        assertThat(answer.data()).containsExactly("{many=[{name=emma}, null]}");
        isMissingAt(answer.errors(), "many", 1);
    }

    @Test
    void anIterableThatIsNoListStaysAnObject() {
        assertThat(client.ask("{ path { nameCount } }").data()).containsExactly("{path={nameCount=2}}");
    }

    @Test
    void aReturnedExceptionGetsAnEntry() {
        assertThat(client.ask("{ foreign { name } }").errors()).singleElement().satisfies(error -> {
            assertThat(error.getExtensions())
                    .containsEntry("code", "unexpected")
                    .containsKey("errorId");
            assertThat(error.toSpecification().toString()).doesNotContain("secret");
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"books", "laterBooks"})
    void aSubscriptionHasTheEventsOfAnOkAndEndsWithAnErr(String field) {
        String subscription = "subscription { it: " + field + "(name: \"%s\") { name } }";

        assertThat(client.ask(subscription.formatted("emma")).data())
                .containsExactly("{it={name=emma}}", "{it={name=emma}}");
        Answer refused = client.ask(subscription.formatted("none"));
        assertThat(refused.events()).isEmpty();
        isMissingAt(refused.ending(), "it");
    }

    @Test
    void aSubscriptionGoesOnAfterAnEventThatIsAnErr() {
        Answer answer = client.ask("subscription { each { name } }");

        assertThat(answer.data()).containsExactly("{each=null}", "{each={name=emma}}");
        isMissingAt(answer.errors(), "each");
        assertThat(answer.ending()).isEmpty();
    }

    @Test
    void unwrapEndsASubscriptionWithTheEntry() {
        Answer answer = client.ask("subscription { unwrapped { name } }");

        assertThat(answer.data()).containsExactly("{unwrapped={name=emma}}");
        isMissingAt(answer.ending(), "unwrapped");
    }

    @Test
    void aFailureInsideAnOkReachesTheControllersHandler() {
        assertThat(client.ask("{ failing { name } }").errors())
                .extracting(GraphQLError::getMessage)
                .containsExactly("Handled");
        assertThat(client.ask("subscription { interrupted { name } }").ending())
                .extracting(GraphQLError::getMessage)
                .containsExactly("Handled");
    }

    @Test
    void theErrOfAHandWrittenFetcherMarksItsObservation() {
        assertThat(client.ask("{ byHand { name } }").errors().get(0).getExtensions())
                .containsEntry("code", "unavailable");
        assertThat(app.bean(Observations.class).errors("graphql.datafetcher")).containsExactly(true);
    }

    @Test
    void theFieldsOfABatchAreNotObservedOneByOne() {
        assertThat(client.ask("{ many(as: \"page\") { shelf } }").data()).containsExactly("{many=[{shelf=A}, null]}");
        assertThat(app.bean(Observations.class).errors("graphql.datafetcher")).hasSize(1);
    }

    @Test
    void aRiskyMonoSeesTheRequestsThreadLocalsUnderALateParent() {
        var response = app.bean(ExecutionGraphQlService.class)
                .execute(new DefaultExecutionGraphQlRequest("{ slow { tenant } }", null, null, null, "1", null))
                .contextWrite(context -> context.put("tenant", "acme"))
                .toFuture();
        app.bean(Library.class).slowBook.complete(new Book("emma"));

        assertThat(response.join().<Object>getData()).hasToString("{slow={tenant=acme}}");
    }
}
