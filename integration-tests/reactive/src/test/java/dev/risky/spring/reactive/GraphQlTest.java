package dev.risky.spring.reactive;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import dev.risky.spring.report.Breakage;
import graphql.GraphqlErrorBuilder;
import graphql.execution.DataFetcherResult;
import java.io.IOException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.graphql.data.method.annotation.Argument;
import org.springframework.graphql.data.method.annotation.BatchMapping;
import org.springframework.graphql.data.method.annotation.MutationMapping;
import org.springframework.graphql.data.method.annotation.QueryMapping;
import org.springframework.graphql.data.method.annotation.SchemaMapping;
import org.springframework.stereotype.Controller;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@ExtendWith(OutputCaptureExtension.class)
class GraphQlTest {

    private static final String[] SET_UP = {"test.with=graphql", "spring.graphql.schema.locations=classpath:shop/"};

    record Book(String name) {}

    @Controller
    static class Books {
        @Risky
        @QueryMapping
        public Result<Book, Trouble> book(@Argument String name) throws IOException {
            if (name.equals("down")) {
                throw new IOException("secret");
            }
            return found(name);
        }

        @QueryMapping
        CompletableFuture<Result<Book, Trouble>> later(@Argument String name) {
            return CompletableFuture.supplyAsync(() -> found(name));
        }

        @QueryMapping
        Mono<Result<Book, Trouble>> reactive(@Argument String name) {
            return Mono.just(found(name));
        }

        @QueryMapping
        Book thrown(@Argument String name) {
            return found(name).unwrap();
        }

        @MutationMapping
        Result<Book, Trouble> lend(@Argument String name) {
            return found(name);
        }

        @QueryMapping
        Result<List<Book>, Trouble> books() {
            return Result.ok(List.of(new Book("emma"), new Book("none")));
        }

        @QueryMapping
        Flux<Result<Book, Trouble>> each() {
            return Flux.just(found("emma"), found("none"));
        }

        @QueryMapping
        Result<Flux<Book>, Trouble> stream(@Argument String name) {
            return found(name).map(Flux::just);
        }

        @QueryMapping
        Book broken() {
            throw new IllegalStateException("secret");
        }

        @SchemaMapping
        Result<String, Trouble> author(Book book) {
            return found(book.name()).map(same -> "Austen");
        }

        @BatchMapping
        Mono<Map<Book, Result<String, Trouble>>> shelf(List<Book> books) {
            return Flux.fromIterable(books)
                    .collectMap(book -> book, book -> found(book.name()).map(same -> "A"));
        }

        private static Result<Book, Trouble> found(String name) {
            if (name.equals("remote")) {
                return Result.err(new Trouble.Other(Failure.conflict("secret").asRemote()));
            }
            return Trouble.okIf(!name.equals("none"), new Book(name));
        }
    }

    private static Reply ask(App app, String query) {
        return app.post("/graphql", "{\"query\":\"" + query.replace("'", "\\\"") + "\"}");
    }

    private static void isMissingAt(Reply reply, Object... path) {
        assertThat((List<?>) reply.at("$.errors")).hasSize(1);
        assertThat(reply.at("$.errors[0].path")).isEqualTo(List.of(path));
        assertThat(reply.at("$.errors[0].message")).isEqualTo("No A-17");
        assertThat(reply.at("$.errors[0].extensions"))
                .isEqualTo(Map.of("code", "missing", "sku", "A-17", "classification", "NOT_FOUND"));
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anOkIsTheValueAndAnErrIsOneError(boolean isReactive, CapturedOutput output) {
        Object[] parts =
                Stream.concat(Stream.of(Books.class), Stream.of(SET_UP)).toArray();
        try (App app = isReactive ? App.react(parts) : App.serve(parts)) {
            assertThat(output)
                    .as("the schema inspection sees Book")
                    .containsOnlyOnce("Unmapped fields: {Book=[price]}")
                    .contains("Skipped types: []");

            for (String field : List.of("book", "later", "reactive", "thrown", "lend")) {
                String start = (field.equals("lend") ? "mutation" : "") + "{ it: " + field;
                ask(app, start + "(name: 'emma') { name author } }")
                        .hasJson("{data: {it: {name: 'emma', author: 'Austen'}}}");

                Reply refused = ask(app, start + "(name: 'none') { name } }");
                assertThat(refused.at("$.data.it")).isNull();
                isMissingAt(refused, "it");
            }

            for (String field : List.of("author", "shelf")) {
                Reply partial = ask(app, "{ books { it: " + field + " } }");
                assertThat((List<?>) partial.at("$.data.books[*].it"))
                        .extracting(Objects::isNull)
                        .containsExactly(false, true);
                isMissingAt(partial, "books", 1, "it");
            }
            Reply each = ask(app, "{ each { name } }");
            assertThat(each.at("$.data.each")).isEqualTo(Arrays.asList(Map.of("name", "emma"), null));
            isMissingAt(each, "each", 1);
            ask(app, "{ stream(name: 'emma') { name } }").hasJson("{data: {stream: [{name: 'emma'}]}}");
            isMissingAt(ask(app, "{ stream(name: 'none') { name } }"), "stream");

            Reply fault = ask(app, "{ book(name: 'down') { name } }");
            assertThat(fault.text()).doesNotContain("secret", "IOException");
            assertThat(fault.at("$.errors[0].extensions.classification")).isEqualTo("INTERNAL_ERROR");
            assertThat(output)
                    .containsOnlyOnce("dev.risky.faults")
                    .contains(
                            "IOException: secret",
                            fault.at("$.errors[0].extensions.errorId").toString());

            assertThat(ask(app, "{ broken { name } }").at("$.errors[0].message").toString())
                    .as("Spring's own")
                    .startsWith("INTERNAL_ERROR for");
        }
    }

    @Test
    void anotherServicesFailureIsNotPassedOn() {
        try (App app = App.react(
                Stream.concat(Stream.of(Books.class), Stream.of(SET_UP)).toArray())) {
            for (String field : List.of("book", "thrown")) {
                Reply reply = ask(app, "{ " + field + "(name: 'remote') { name } }");

                assertThat(reply.at("$.errors[0].extensions.code")).isEqualTo("bad-gateway");
                assertThat(reply.text()).doesNotContain("secret");
            }
        }
    }

    @Controller
    static class AnnotatedBooks {
        @QueryMapping
        DataFetcherResult<Result<Book, Trouble>> book(@Argument String name) {
            return DataFetcherResult.<Result<Book, Trouble>>newResult()
                    .data(Books.found(name))
                    .error(GraphqlErrorBuilder.newError().message("Stale").build())
                    .build();
        }
    }

    @Test
    void aDataFetcherResultKeepsItsOwnErrors() {
        try (App app = App.react(Stream.concat(Stream.of(AnnotatedBooks.class), Stream.of(SET_UP))
                .toArray())) {
            Reply found = ask(app, "{ book(name: 'emma') { name } }");
            assertThat(found.at("$.data.book.name")).isEqualTo("emma");
            assertThat(found.at("$.errors[*].message")).isEqualTo(List.of("Stale"));

            Reply missing = ask(app, "{ book(name: 'none') { name } }");
            assertThat(missing.at("$.data.book")).isNull();
            assertThat(missing.at("$.errors[*].message")).isEqualTo(List.of("Stale", "No A-17"));
        }
    }

    @Controller
    static class BrokenBooks {
        @QueryMapping
        Result<Book, Breakage.Down> book() {
            return Result.err(new Breakage.Down(new Breakage.BrokenException()));
        }

        @Risky
        @QueryMapping
        public Result<Book, Breakage.Down> broken() {
            throw new Breakage.BrokenException();
        }
    }

    @Test
    void aFaultInLoggingOrCountingDoesNotChangeTheAnswer() {
        try (App app = App.serve(Stream.concat(
                        Stream.of(BrokenBooks.class, Breakage.BrokenRegistry.class, "risky.metrics.timer=true"),
                        Stream.of(SET_UP))
                .toArray())) {
            // This module has no tracer on its class path.
            for (Breakage broken : EnumSet.complementOf(EnumSet.of(Breakage.TRACER))) {
                for (boolean asError : List.of(false, true)) {
                    Reply reply =
                            broken.during(asError, () -> ask(app, "{ book(name: 'emma') { name } broken { name } }"));

                    assertThat(reply.at("$.errors[*].extensions.code"))
                            .as("%s", broken)
                            .isEqualTo(List.of("down", "down"));
                    assertThat(Breakage.wasReached()).isEqualTo(broken != Breakage.TO_STRING);
                }
            }
        }
    }
}
