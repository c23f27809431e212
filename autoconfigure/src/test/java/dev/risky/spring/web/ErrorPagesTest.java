package dev.risky.spring.web;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import dev.risky.spring.ShopError;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.context.annotation.Bean;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.ResponseBody;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.View;
import org.springframework.web.servlet.view.AbstractView;
import org.springframework.web.util.HtmlUtils;

/** The application's error page, beside that of a twin without Risky. */
class ErrorPagesTest {

    private static final String[] HTML = {"Accept", "text/html"};
    private static final List<Object> SHOW_ALL = Stream.of("server.error.include-", "spring.web.error.include-")
            .<Object>flatMap(prefix ->
                    Stream.of(prefix + "message=always", prefix + "exception=true", prefix + "binding-errors=always"))
            .toList();

    record Form(@NotBlank String name) {}

    @Controller
    static class Site {
        /** It shows its whole model. */
        @Bean
        View error() {
            return new AbstractView() {
                @Override
                protected void renderMergedOutputModel(
                        Map<String, Object> model, HttpServletRequest request, HttpServletResponse response)
                        throws IOException {
                    Map<String, Object> shown = new TreeMap<>(model);
                    shown.remove("timestamp");
                    response.setContentType("text/html;charset=UTF-8");
                    response.getWriter().write(HtmlUtils.htmlEscape(shown.toString()));
                }
            };
        }

        @GetMapping("/form")
        String form(@Valid Form form) {
            return "redirect:/";
        }

        @GetMapping("/owner")
        Result<String, ShopError> owner(HttpServletResponse response) {
            response.setHeader("Content-Disposition", "attachment");
            return Result.err(new ShopError.OutOfStock("A", 1));
        }

        @GetMapping("/owner/later")
        CompletionStage<Result<ModelAndView, Failure>> later() {
            return completedFuture(Result.err(Failure.unexpected(new IOException("secret"))));
        }

        @GetMapping("/owner/api")
        @ResponseBody
        Result<String, Failure> api() {
            return Result.err(Failure.notFound("No such owner"));
        }
    }

    private static App serve(Server server, Object... more) {
        return server.serve(Stream.of(List.of(Failing.class, Site.class), SHOW_ALL, List.of(more))
                .flatMap(List::stream)
                .toArray());
    }

    @ParameterizedTest
    @EnumSource
    void aPageGetsTheModelThatItGotWithoutRisky(Server server) {
        try (App app = serve(server);
                App twin = serve(server, App.WITHOUT_RISKY)) {
            for (String path : List.of(
                    "/nowhere",
                    "/notes",
                    "/page",
                    "/page?n=x",
                    "/page?n=%ff",
                    "/form",
                    "/slow",
                    "/later",
                    "/throw/status",
                    "/throw/copied",
                    "/throw/fault",
                    "/throw/annotated",
                    "/throw/response",
                    "/throw/error",
                    "/throw/other",
                    "/filter/throw",
                    "/filter/send")) {
                Reply plain = twin.get(path, HTML);
                assertThat(app.get(path, HTML))
                        .as(path)
                        .extracting(
                                Reply::status,
                                Reply::text,
                                reply -> reply.header("Retry-After") + reply.header("Allow"))
                        .containsExactly(
                                plain.status(), plain.text(), plain.header("Retry-After") + plain.header("Allow"));
            }
            assertThat(app.get("/throw/other", HTML).text()).contains("secret", "IllegalStateException");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aBrowserGetsThePageForAPageControllersErr(Server server) {
        try (App app = serve(server)) {
            Reply page = app.get("/owner", HTML);
            assertThat(page.status() + page.header("Content-Disposition")).isEqualTo("409");
            assertThat(page.text()).contains("message=Only 1 left of A", "status=409");
            assertThat(app.get("/owner/later", HTML).text())
                    .contains("message=An unexpected error occurred", "status=500")
                    .doesNotContain("secret");
            app.get("/owner").isProblem(409, "out-of-stock");
            app.get("/owner/api", HTML).isProblem(404, "not-found");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"text/html;q=0, application/json", "text/html-fragment", "no type"})
    void aClientThatDoesNotAcceptHtmlGetsTheProblem(String accept) {
        try (App app = serve(Server.TOMCAT)) {
            app.get("/owner", "Accept", accept).isProblem(409, "out-of-stock");
        }
    }

    @Controller
    static class NoErrorPage {
        @GetMapping("/owner")
        Result<String, Failure> owner() {
            return Result.err(Failure.notFound("No such owner"));
        }
    }

    @Test
    void aBrowserGetsTheProblemIfThereIsNoPage() {
        try (App app = App.serve(NoErrorPage.class)) {
            app.get("/owner", HTML).isProblem(404, "not-found");
        }
    }
}
