package dev.risky.spring.ai;

import dev.risky.spring.App;
import dev.risky.spring.Compiled;
import io.modelcontextprotocol.client.McpClient;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.client.transport.HttpClientStreamableHttpTransport;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.springframework.util.ClassUtils;

/** The beans of the MCP tests. They are compiled by the test, since Spring AI 1.1 and 2.0 have the annotations in different packages. */
record McpBeans(ClassLoader loader) {

    private static final String SOURCE = """
            package tools;

            import dev.risky.*;
            import dev.risky.annotation.*;
            import io.modelcontextprotocol.spec.McpSchema.GetPromptResult;
            import java.sql.SQLException;
            import java.util.List;
            import java.util.concurrent.CompletableFuture;
            import org.springframework.web.bind.annotation.GetMapping;
            import reactor.core.publisher.Mono;
            import %s.*;

            record Book(String title) {}

            @Problem(status = 404, detail = "No book {id}")
            record UnknownBook(int id) {}

            @Problem(status = 503) @Catches
            record Down(IllegalStateException cause) {}

            class Shelf {
                @McpTool(description = "Finds a book", generateOutputSchema = true)
                public Result<Book, UnknownBook> find(@McpToolParam(description = "Its number") int id) {
                    return id == 1 ? Result.ok(new Book("Emma")) : Result.err(new UnknownBook(id));
                }

                @McpTool(description = "Finds a book", generateOutputSchema = true)
                public Book findTwin(@McpToolParam(description = "Its number") int id) { return new Book("Emma"); }

                @McpTool public Result<Void, Failure> lend(int id) { return Result.ok(); }

                @McpTool public void lendTwin(int id) {}

                @Risky @McpTool
                public Result<Book, Down> converted(int id) { throw new IllegalStateException("password"); }

                @McpTool public Result<Book, Failure> returned(int id) { return Plain.fault(); }

                @McpTool public Result<Book, Failure> early(int id) { return Result.ok(Plain.fault().orReturn()); }

                @McpResource(uri = "books://{id}")
                public Result<String, Failure> text(String id) {
                    return id.equals("1") ? Result.ok("Emma") : Plain.fault().map(Book::title);
                }

                @McpPrompt(name = "review")
                public Result<String, Failure> review(@McpArg(name = "id") String id) { return text(id); }

                @GetMapping("/all") public List<Result<Book, Failure>> notATool() { return List.of(); }
            }

            class Plain {
                static Result<Book, Failure> fault() { return Result.err(Failure.unexpected(new SQLException("password"))); }

                @McpTool public Book unwrapped(int id) { return fault().unwrap(); }
            }

            class Reactive {
                @McpTool(generateOutputSchema = true)
                public Mono<Result<Book, UnknownBook>> find(int id) { return Mono.just(new Shelf().find(id)); }

                @McpTool public Result<Mono<Book>, Failure> around(int id) { return Plain.fault().map(Mono::just); }

                @McpTool public Mono<Book> unwrapped(int id) { return Mono.just(Plain.fault()).map(Result::unwrap); }
            }

            class BystanderBase {
                @McpTool public String inherited(int id) { return "inherited"; }

                @McpTool public String withdrawn(int id) { return "withdrawn"; }
            }

            class Bystander extends BystanderBase {
                @Override public String withdrawn(int id) { return "no tool"; }

                @McpTool public static String shared(int id) { return "shared"; }

                @McpTool private List<Book> hidden(int id, @McpToolParam(required = false) List<String> tags) { return List.of(new Book("Emma")); }

                @McpTool public String failing(int id) { throw new IllegalStateException("outer", new SQLException("inner")); }
            }

            class InList {
                @McpTool public List<Result<Book, Failure>> all() { return List.of(); }
            }

            class InFuture {
                @McpTool public CompletableFuture<Result<Book, Failure>> later() { return new CompletableFuture<>(); }
            }

            class AlsoATool {
                @McpTool @org.springframework.ai.tool.annotation.Tool
                public Result<Book, Failure> find() { return Plain.fault(); }
            }
            """;

    static McpBeans compileIn(Path folder) throws IOException {
        String annotations = ClassUtils.isPresent("org.springframework.ai.mcp.annotation.McpTool", null)
                ? "org.springframework.ai.mcp.annotation"
                : "org.springaicommunity.mcp.annotation";
        return new McpBeans(Compiled.in(folder, "Tools", SOURCE.formatted(annotations)));
    }

    /** Starts an MCP server. Each part is a property, or the name of a class above. */
    App serve(String... parts) {
        ClassLoader before = ClassUtils.overrideThreadContextClassLoader(loader);
        try {
            return App.serve(Stream.concat(
                            Stream.of(App.Metered.class, "test.with=mcp"),
                            Stream.of(parts)
                                    .map(part -> part.contains("=")
                                            ? part
                                            : ClassUtils.resolveClassName("tools." + part, loader)))
                    .toArray());
        } finally {
            ClassUtils.overrideThreadContextClassLoader(before);
        }
    }

    static McpSyncClient connectTo(App server) {
        McpSyncClient client = McpClient.sync(
                        HttpClientStreamableHttpTransport.builder("http://127.0.0.1:" + server.port())
                                .build())
                .build();
        client.initialize();
        return client;
    }
}
