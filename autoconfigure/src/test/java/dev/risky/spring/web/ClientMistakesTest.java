package dev.risky.spring.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import ch.qos.logback.classic.Level;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import dev.risky.spring.Logged;
import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.AutoConfigurationPackage;
import org.springframework.data.domain.Pageable;
import org.springframework.data.domain.Sort;
import org.springframework.data.jpa.repository.JpaRepository;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.jpa.repository.config.EnableJpaRepositories;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

class ClientMistakesTest {

    private static final String MULTIPART = "multipart/form-data; boundary=b";
    private static final String PART =
            "--b\r\nContent-Disposition: form-data; name=\"file\"; filename=\"f\"\r\n\r\n0123";

    @RegisterExtension
    final Logged faults = new Logged("dev.risky.faults", Level.ERROR);

    @RestController
    static class Search {
        @RequestMapping("/search")
        String search(@RequestParam String q) {
            return q;
        }
    }

    @ParameterizedTest
    @EnumSource
    void whatTheContainerRefusesKeepsItsStatus(Server server) throws IOException {
        try (App app = server.serve(Search.class);
                App twin = server.serve(Search.class, App.WITHOUT_RISKY)) {
            String form = "POST /search HTTP/1.1\r\nContent-Type: application/x-www-form-urlencoded";
            List<String> statuses = new ArrayList<>();
            for (String[] request : new String[][] {
                {"GET /search?q=%ff HTTP/1.1", ""},
                {"GET /search?q=%zz HTTP/1.1", ""},
                {form, "q=%zz"},
                {form, "q=%ff"},
                {form + ";charset=nope", "q=1"},
                {form, "q=" + "x".repeat(210_000)},
                {form, IntStream.range(0, 11_000).mapToObj(i -> i + "=1&").collect(Collectors.joining("", "q=1&", ""))}
            }) {
                String plain =
                        raw(twin, request[0], request[1], request[1].length()).substring(9, 12);
                statuses.add(plain);
                assertThat(raw(app, request[0], request[1], request[1].length()))
                        .as(request[0])
                        .startsWith("HTTP/1.1 " + plain);
            }
            assertThat(statuses).contains("400");
        }
    }

    @ParameterizedTest
    @EnumSource
    void aBrokenUploadIsNoFault(Server server) throws IOException {
        try (App app = server.serve(Failing.class)) {
            faults.beforeEach(null);
            app.post("/upload", "{}").isProblem(415, "unsupported-media-type");
            app.send("POST", "/upload", "").isProblem(415, "unsupported-media-type");
            app.send("POST", "/upload", "x", "Content-Type", "multipart/form-data")
                    .isProblem(400, "unreadable-body");
            app.send("POST", "/upload", PART, "Content-Type", MULTIPART).isProblem(400, "unreadable-body");
            assertThat(raw(app, "POST /upload HTTP/1.1\r\nContent-Type: " + MULTIPART, PART, 9999))
                    .startsWith("HTTP/1.1 400");
            assertThat(faults.messages()).isEmpty();
        }
    }

    @Test
    void anUploadThatTheServerCannotStoreIsAFault(@TempDir Path folder) throws IOException {
        Path file = Files.createFile(folder.resolve("file"));
        try (App app = App.serve(Failing.class, "spring.servlet.multipart.location=" + file)) {
            app.send("POST", "/upload", PART + "\r\n--b--\r\n", "Content-Type", MULTIPART)
                    .isProblem(500, "unexpected");
        }
    }

    @Entity(name = "Toy")
    static class Toy {
        @Id
        long id;

        String name;
    }

    interface Toys extends JpaRepository<Toy, Long> {
        @Query("select t from Toy t")
        List<Toy> byHand(Sort sort);
    }

    @RestController
    @EnableJpaRepositories(considerNestedRepositories = true)
    @AutoConfigurationPackage
    static class Sorted {
        @Autowired
        Toys toys;

        @GetMapping("/derived")
        int derived(Pageable page) {
            return toys.findAll(page).getNumberOfElements();
        }

        @GetMapping("/by-hand")
        int byHand(Sort sort) {
            return toys.byHand(sort).size();
        }

        @Risky
        @GetMapping("/risky")
        Result<Integer, Failure> risky(Pageable page) {
            return Result.ok(derived(page));
        }

        @GetMapping("/bug")
        int bug() {
            return toys.findAll(Sort.by("typo")).size();
        }
    }

    @Test
    void anUnknownSortPropertyIsTheFaultOfWhoeverNamedIt() {
        try (App app = App.serve(Sorted.class, "test.with=database")) {
            for (String path : List.of("/derived", "/by-hand", "/risky")) {
                assertThat(app.get(path + "?sort=name,desc").text()).isEqualTo("0");
                for (String sort :
                        List.of("secret", "secret,desc", "nameSecret", "id&sort=secret", "secret(1)", "secret.id")) {
                    assertThat(app.get(path + "?sort=" + sort)
                                    .isProblem(400, "invalid")
                                    .errors())
                            .containsExactly("?sort Unknown");
                }
            }
            app.get("/bug?sort=name").isProblem(500, "unexpected");
        }
    }

    /** The client says that the body has this length, and then stops sending. */
    private static String raw(App app, String head, String body, int length) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), app.port())) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream()
                    .write((head + "\r\nHost: test\r\nConnection: close\r\nContent-Length: " + length + "\r\n\r\n"
                                    + body)
                            .getBytes(UTF_8));
            if (length > body.length()) {
                socket.shutdownOutput();
            }
            return new String(socket.getInputStream().readNBytes(12), UTF_8);
        }
    }
}
