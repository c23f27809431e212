package dev.risky.spring.ai;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Problem;
import dev.risky.spring.App;
import dev.risky.spring.PlainViews;
import io.modelcontextprotocol.client.McpSyncClient;
import io.modelcontextprotocol.spec.McpSchema.CallToolRequest;
import io.modelcontextprotocol.spec.McpSchema.CallToolResult;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.springframework.ai.chat.messages.AssistantMessage;
import org.springframework.ai.chat.messages.Message;
import org.springframework.ai.chat.messages.ToolResponseMessage;
import org.springframework.ai.chat.model.ChatResponse;
import org.springframework.ai.chat.model.Generation;
import org.springframework.ai.chat.prompt.Prompt;
import org.springframework.ai.model.tool.ToolCallingChatOptions;
import org.springframework.ai.model.tool.ToolCallingManager;
import org.springframework.ai.tool.ToolCallback;
import org.springframework.ai.tool.ToolCallbackProvider;
import org.springframework.ai.tool.annotation.Tool;
import org.springframework.ai.tool.annotation.ToolParam;
import org.springframework.ai.tool.method.MethodToolCallbackProvider;
import org.springframework.context.annotation.Bean;

/** Spring AI's own {@code ToolCallingManager} calls each tool. No model is asked: the test writes the model's request. */
class ToolCallingTest {

    record Book(String title) {}

    @Problem(status = 404, detail = "No book {id}")
    record UnknownBook(int id) {}

    static class Shelf {
        @Tool(description = "Finds a book")
        Result<Book, UnknownBook> find(@ToolParam(description = "Its number") int id) {
            return id == 1 ? Result.ok(new Book("Emma")) : Result.err(new UnknownBook(id));
        }

        @Tool(description = "Finds a book")
        Book findTwin(@ToolParam(description = "Its number") int id) {
            return new Book("Emma");
        }

        @Tool
        Book unwrapped(int id) {
            return Result.<Book, Failure>err(Failure.unexpected(new SQLException("password")))
                    .unwrap();
        }
    }

    static class Tools {
        @Bean
        ToolCallbackProvider shelfTools(PlainViews plainViews, Shelf shelf) {
            return MethodToolCallbackProvider.builder()
                    .toolObjects(plainViews.of(shelf))
                    .build();
        }
    }

    private static App app;

    @BeforeAll
    static void start() {
        app = App.serve(Shelf.class, Tools.class, "test.with=mcp", "spring.ai.mcp.server.protocol=STREAMABLE");
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    private static ToolCallback[] callbacks() {
        return app.context.getBean("shelfTools", ToolCallbackProvider.class).getToolCallbacks();
    }

    private static String answerToModel(String tool, int id) {
        AssistantMessage request = AssistantMessage.builder()
                .content("")
                .toolCalls(List.of(new AssistantMessage.ToolCall("1", "function", tool, "{\"id\":" + id + "}")))
                .build();
        ToolCallingChatOptions options =
                ToolCallingChatOptions.builder().toolCallbacks(callbacks()).build();
        List<Message> history = ToolCallingManager.builder()
                .toolExecutionExceptionProcessor(thrown -> "processed " + thrown.getMessage())
                .build()
                .executeToolCalls(new Prompt("?", options), new ChatResponse(List.of(new Generation(request))))
                .conversationHistory();
        return ((ToolResponseMessage) history.get(history.size() - 1))
                .getResponses()
                .get(0)
                .responseData();
    }

    @Test
    void anOkIsWhatThePlainValueIs() {
        assertThat(answerToModel("find", 1))
                .isEqualTo(answerToModel("findTwin", 1))
                .contains("Emma");
    }

    @Test
    void theInputSchemaIsThatOfTheBeansMethod() {
        assertThat(callbacks())
                .extracting(ToolCallback::getToolDefinition)
                .filteredOn(tool -> tool.name().equals("find"))
                .singleElement()
                .satisfies(tool -> assertThat(tool.inputSchema()).contains("\"id\"", "Its number"));
    }

    @Test
    void anErrReachesTheExceptionProcessorAsItsProblem() {
        assertThat(answerToModel("find", 7))
                .isEqualTo("processed {\"status\":404,\"detail\":\"No book 7\",\"code\":\"unknown-book\",\"id\":7}");
    }

    @Test
    void anMcpClientGetsNoCauseFromAToolThatEndsWithUnwrap() {
        try (McpSyncClient client = McpBeans.connectTo(app)) {
            CallToolResult result = client.callTool(new CallToolRequest("unwrapped", Map.of("id", 1)));

            assertThat(result.isError()).isTrue();
            assertThat(result.toString()).contains("errorId").doesNotContain("password");
        }
    }

    @Test
    void aToolWithoutAViewFailsStartUp() {
        assertThat(App.refusal(() -> App.start(Shelf.class))).contains("Shelf.find(int)", "@Tool", "PlainViews");
    }
}
