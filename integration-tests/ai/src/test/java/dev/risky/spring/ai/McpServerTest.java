package dev.risky.spring.ai;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import ch.qos.logback.classic.Level;
import dev.risky.spring.App;
import dev.risky.spring.Logged;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.spec.McpError;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import io.modelcontextprotocol.spec.McpSchema.GetPromptRequest;
import io.modelcontextprotocol.spec.McpSchema.ReadResourceRequest;
import io.modelcontextprotocol.spec.McpSchema.TextContent;
import io.modelcontextprotocol.spec.McpSchema.Tool;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class McpServerTest {

    private static final String STREAMABLE = "spring.ai.mcp.server.protocol=STREAMABLE";
    private static final String NO_BOOK_7 =
            "{\"status\":404,\"detail\":\"No book 7\",\"code\":\"unknown-book\",\"id\":7}";

    private static McpBeans beans;
    private static App app;
    private static McpSyncClient client;

    @RegisterExtension
    final Logged faults = new Logged("dev.risky.faults", Level.ERROR);

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        beans = McpBeans.compileIn(folder);
        app = beans.serve("Shelf", "Plain", "Bystander", STREAMABLE);
        client = McpBeans.connectTo(app);
    }

    @AfterAll
    static void stop() {
        client.close();
        app.close();
    }

    private static CallToolResult call(McpSyncClient client, String tool, int id) {
        return client.callTool(new CallToolRequest(tool, Map.of("id", id)));
    }

    private static String errorOf(CallToolResult result) {
        assertThat(result.isError()).isTrue();
        return ((TextContent) result.content().get(0)).text();
    }

    private static Tool tool(McpSyncClient client, String name) {
        return client.listTools().tools().stream()
                .filter(tool -> tool.name().equals(name))
                .findFirst()
                .orElseThrow();
    }

    @ParameterizedTest
    @ValueSource(strings = {"find", "lend"})
    void anOkIsWhatThePlainValueIs(String tool) {
        assertThat(call(client, tool, 1))
                .isEqualTo(call(client, tool + "Twin", 1))
                .returns(false, CallToolResult::isError);
    }

    @Test
    void theSchemasAreThoseOfThePlainType() {
        assertThat(tool(client, "find"))
                .usingRecursiveComparison()
                .ignoringFields("name", "title")
                .isEqualTo(tool(client, "findTwin"));
        assertThat(tool(client, "find").outputSchema().get("properties")).hasToString("{title={type=string}}");
    }

    @Test
    void anErrIsAnErrorWithItsCodeDetailAndMembers() {
        assertThat(errorOf(call(client, "find", 7)).lines()).contains(NO_BOOK_7);
        assertThat(app.count("risky.listener.errors", "kind", "mcp", "error", "unknown-book"))
                .isEqualTo(1);
        assertThat(faults.messages()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"converted", "returned", "early", "unwrapped"})
    void aFaultShowsOnlyTheIdUnderWhichItIsLogged(String tool) {
        String error = errorOf(call(client, tool, 1));

        assertThat(error).contains("errorId").doesNotContain("password");
        assertThat(faults.messages())
                .singleElement()
                .asString()
                .contains(error.replaceAll("(?s).*\"errorId\":\"([^\"]+).*", "$1"));
    }

    @Test
    void aResourceAndAPromptGiveAnOksValue() {
        assertThat(client.readResource(new ReadResourceRequest("books://1")).contents())
                .singleElement()
                .hasFieldOrPropertyWithValue("text", "Emma");
        assertThat(client.getPrompt(new GetPromptRequest("review", Map.of("id", "1")))
                        .messages())
                .singleElement()
                .hasFieldOrPropertyWithValue("content.text", "Emma");
    }

    @Test
    void aResourceAndAPromptFailWithoutTheCause() {
        assertThat(List.of(
                        catchThrowableOfType(
                                McpError.class, () -> client.readResource(new ReadResourceRequest("books://2"))),
                        catchThrowableOfType(
                                McpError.class,
                                () -> client.getPrompt(new GetPromptRequest("review", Map.of("id", "2"))))))
                .allSatisfy(error -> assertThat(error.getJsonRpcError().toString())
                        .contains("errorId")
                        .doesNotContain("password"));
    }

    @Test
    void aBeanWithoutResultsHasTheSameToolsAndAnswersAsWithoutRisky() {
        try (App twin = beans.serve("Bystander", STREAMABLE, App.WITHOUT_RISKY);
                McpSyncClient twinClient = McpBeans.connectTo(twin)) {
            List<String> names = List.of("inherited", "shared", "hidden", "failing");
            assertThat(twinClient.listTools().tools())
                    .extracting(Tool::name)
                    .containsExactlyInAnyOrderElementsOf(names);
            assertThat(client.listTools().tools())
                    .containsAll(twinClient.listTools().tools())
                    .extracting(Tool::name)
                    .doesNotContain("withdrawn");
            assertThat(names)
                    .allSatisfy(name -> assertThat(call(client, name, 1)).isEqualTo(call(twinClient, name, 1)));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"STREAMABLE", "STATELESS"})
    void anAsynchronousServerAnswersInTheSameWay(String protocol) {
        try (App async = beans.serve(
                        "Reactive", "spring.ai.mcp.server.type=ASYNC", "spring.ai.mcp.server.protocol=" + protocol);
                McpSyncClient asyncClient = McpBeans.connectTo(async)) {
            assertThat(call(asyncClient, "find", 1).structuredContent()).isEqualTo(Map.of("title", "Emma"));
            assertThat(errorOf(call(asyncClient, "find", 7))).contains(NO_BOOK_7);
            assertThat(Stream.of("around", "unwrapped"))
                    .allSatisfy(tool -> assertThat(errorOf(call(asyncClient, tool, 1)))
                            .contains("errorId")
                            .doesNotContain("password"));
        }
    }

    @Test
    void aResultThatWouldGoOutAsASuccessFailsStartUp() {
        assertThat(App.refusal(() -> beans.serve("InList", "InFuture", "AlsoATool", STREAMABLE)))
                .contains(
                        "InList.all()",
                        "out of its List",
                        "InFuture.later()",
                        "does not wait",
                        "AlsoATool.find()",
                        "@Tool");
    }

    @ParameterizedTest
    @CsvSource({
        "risky.ai.enabled, risky.ai.enabled is off",
        "spring.ai.mcp.server.annotation-scanner.enabled, annotation scanner"
    })
    void aToolThatIsNotAdaptedFailsStartUp(String property, String cause) {
        assertThat(App.refusal(() -> beans.serve("Reactive", STREAMABLE, property + "=false")))
                .contains("Reactive.find(int)", cause, "PlainViews");
    }
}
