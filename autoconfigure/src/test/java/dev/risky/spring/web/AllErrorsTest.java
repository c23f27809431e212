package dev.risky.spring.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Reply;
import jakarta.servlet.Filter;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@ExtendWith(OutputCaptureExtension.class)
class AllErrorsTest {

    private static final String SMALL_UPLOADS = "spring.servlet.multipart.max-file-size=8B";
    private static final CountDownLatch streamEnded = new CountDownLatch(2);
    private static App app;
    private static App without;

    @RestController
    static class Streaming {
        @GetMapping("/stream/plain")
        void plain(OutputStream out) throws IOException {
            while (true) {
                out.write(new byte[8192]);
            }
        }

        @Risky
        @GetMapping("/stream/risky")
        Result<Void, Failure> risky(OutputStream out) throws IOException {
            plain(out);
            return Result.ok();
        }

        @Bean
        FilterRegistrationBean<Filter> endOfStream() {
            FilterRegistrationBean<Filter> filter = new FilterRegistrationBean<>((request, response, chain) -> {
                chain.doFilter(request, response);
                streamEnded.countDown();
            });
            filter.addUrlPatterns("/stream/*");
            return filter;
        }
    }

    @BeforeAll
    static void start() {
        app = App.serve(
                Failing.class,
                Streaming.class,
                App.Metered.class,
                SMALL_UPLOADS,
                "spring.mvc.problemdetails.enabled=true");
        without = App.serve(Failing.class, SMALL_UPLOADS, "risky.web.all-errors.enabled=false");
    }

    @AfterAll
    static void stop() {
        app.close();
        without.close();
    }

    @ParameterizedTest
    @CsvSource({
        "/nowhere, 404, not-found",
        "/no%22where/%7Bx%7D/%C3%A9.json, 404, not-found",
        "/notes, 405, method-not-allowed",
        "/page, 400, invalid",
        "/page?n=secret, 400, invalid",
        "/slow, 503, unavailable",
        "/later, 500, unexpected",
        "/throw/status, 402, payment-required",
        "/throw/copied, 400, invalid",
        "/throw/fault, 502, bad-gateway",
        "/throw/annotated, 409, conflict",
        "/throw/response, 429, rate-limited",
        "/throw/unmapped, 500, unexpected",
        "/throw/error, 500, unexpected",
        "/throw/other, 500, unexpected",
        "/filter/throw, 500, unexpected",
        "/filter/send, 423, locked"
    })
    void keepsTheStatusThatSpringGivesWhateverIsAccepted(String path, int status, String code) {
        Reply springs = without.get(path);
        assertThat(springs.status()).isEqualTo(status);
        assertThat(springs.text()).doesNotContain("\"code\"");
        for (String accept : List.of("*/*", "application/xml", "text/html,*/*;q=0.8", "text/html")) {
            app.get(path, "Accept", accept).isProblem(status, code);
        }
    }

    @Test
    void requestsThatTheContainerRejectsKeepTheirStatus() throws IOException {
        for (String line :
                List.of("GET /page?n=%zz", "GET /page?n=%ff", "TRACE /page", "GET /throw/unchanged", "GET //a;b/c")) {
            assertThat(raw(app, line).substring(0, 12))
                    .as(line)
                    .isEqualTo(raw(without, line).substring(0, 12));
        }
        assertThat(raw(app, "GET /page?n=%zz")).contains("\"code\":\"invalid\"");
    }

    @Test
    void aWrongMethodOrMediaTypeKeepsSpringsHeaders() {
        assertThat(app.get("/notes").header("Allow")).isEqualTo("POST");
        assertThat(app.send("POST", "/notes", "x", "Content-Type", "text/plain")
                        .isProblem(415, "unsupported-media-type")
                        .header("Accept"))
                .isEqualTo("application/json");
    }

    @Test
    void anErrorResponseKeepsItsHeadersAndMembers() {
        Reply limited = app.get("/throw/response");
        assertThat(limited.header("Retry-After")).isEqualTo("9");
        assertThat(limited.at("$.quota")).isEqualTo(5);
    }

    @Test
    void aStatusExceptionKeepsItsReason() {
        assertThat(app.get("/throw/status").at("$.detail")).isEqualTo("Pay first");
    }

    @Test
    void aFiltersBearerChallengeIsKept() {
        assertThat(app.get("/filter/bearer").isProblem(401, "unauthenticated").header("WWW-Authenticate"))
                .isEqualTo("Bearer error=\"invalid_token\"");
    }

    @Test
    void negotiationNeverChangesAnError() {
        app.get("/csv").isProblem(500, "unexpected");
        app.get("/csv", "Accept", "application/json").isProblem(406, "not-acceptable");
        app.get("/throw/status", "Accept", "no type at all").isProblem(402, "payment-required");
    }

    @Test
    void anUnreadableBodyIsExplained() {
        assertThat(app.post("/notes", "").isProblem(400, "unreadable-body").at("$.detail"))
                .isEqualTo("The request body is missing");
        assertThat(app.post("/notes", "{\"text\": secret")
                        .isProblem(400, "unreadable-body")
                        .text())
                .contains("well-formed");
        assertThat(app.post("/notes", "{\"x\":" + "[".repeat(2000))
                        .isProblem(400, "unreadable-body")
                        .text())
                .contains("deeply nested");
    }

    @Test
    void aMissingOrMistypedParameterIsNamed() {
        assertThat(app.get("/page").errors()).containsExactly("?n Required");
        assertThat(app.get("/page?n=1", "X-Size", "secret").errors()).containsExactly("?X-Size TypeMismatch");
    }

    @Test
    void anOversizedUploadIsA413() {
        String part =
                "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"f\"\r\n\r\n0123456789\r\n--b--\r\n";
        app.send("POST", "/upload", part, "Content-Type", "multipart/form-data; boundary=b")
                .isProblem(413, "content-too-large");
    }

    @Test
    void errorsThatAreThrownKeepTheirMeaning() {
        assertThat(app.get("/throw/problem").isProblem(410, "expired").at("$.detail"))
                .isEqualTo("Ticket 7 has expired");
        assertThat(app.get("/throw/unwrap").isProblem(409, "out-of-stock").at("$.sku"))
                .isEqualTo("A");
        app.get("/throw/early").isProblem(403, "forbidden");
    }

    @ParameterizedTest
    @ValueSource(strings = {"*/*", "text/html"})
    void aFaultIsLoggedOnceUnderItsId(String accept, CapturedOutput output) {
        int before = output.length();
        Object errorId = app.get("/throw/other", "Accept", accept).at("$.errorId");
        assertThat(output.toString().substring(before))
                .containsOnlyOnce("IllegalStateException: secret")
                .contains(errorId.toString());
    }

    @Test
    void aServerFailureIsNotMistakenForAClientDisconnect() {
        app.get("/throw/pipe").isProblem(500, "unexpected");
    }

    @ParameterizedTest
    @ValueSource(strings = {"disk", "Broken+pipe"})
    void aCommittedResponseIsCutOffAndGetsNothingMore(String text) throws IOException {
        assertThat(raw(app, "GET /half?text=" + text))
                .startsWith("HTTP/1.1 200")
                .endsWith("half\r\n");
    }

    @Test
    void aClientThatHangsUpIsNoFault(CapturedOutput output) throws Exception {
        int before = output.length();
        double problems = app.count("risky.problems");
        for (String path : List.of("/stream/plain", "/stream/risky")) {
            try (Socket socket = open(app, "GET " + path)) {
                assertThat(socket.getInputStream().readNBytes(100)).hasSize(100);
            }
        }
        assertThat(streamEnded.await(30, TimeUnit.SECONDS)).isTrue();
        assertThat(app.count("risky.problems")).isEqualTo(problems);
        assertThat(output.toString().substring(before)).doesNotContain("ERROR");
    }

    private static String raw(App server, String line) throws IOException {
        try (Socket socket = open(server, line)) {
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    private static Socket open(App server, String line) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
        socket.setSoTimeout(30_000);
        socket.getOutputStream().write((line + " HTTP/1.1\r\nHost: test\r\nConnection: close\r\n\r\n").getBytes(UTF_8));
        return socket;
    }
}
