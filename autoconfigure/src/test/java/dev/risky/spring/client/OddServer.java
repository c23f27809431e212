package dev.risky.spring.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.risky.Result;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A server on loopback that sends exactly the bytes that it is told to. */
public final class OddServer implements AutoCloseable {
    public interface Script {
        void play(Socket client) throws Exception;
    }

    private final ServerSocket socket = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final CompletableFuture<Void> accepting;
    private volatile Script script = client -> {};

    /** A permit for each conversation that has ended. */
    public final Semaphore ended = new Semaphore(0);

    @SuppressWarnings("risky:dropped") // A failed accept means that the socket is closed.
    public OddServer() throws IOException {
        accepting = CompletableFuture.runAsync(
                () -> {
                    while (!socket.isClosed()) {
                        Result.attempt(socket::accept).tap(client -> threads.execute(() -> serve(client)));
                    }
                },
                threads);
    }

    public String address() {
        return "http://127.0.0.1:" + socket.getLocalPort();
    }

    public void plays(Script script) {
        this.script = script;
    }

    public void answers(int status, String body, String... headers) {
        answers(status, body.getBytes(UTF_8), headers);
    }

    public void answers(int status, byte[] body, String... headers) {
        plays(client -> {
            head(
                    client,
                    status,
                    Stream.concat(Stream.of("Content-Length: " + body.length), Stream.of(headers))
                            .toArray(String[]::new));
            client.getOutputStream().write(body);
        });
    }

    public static void head(Socket client, int status, String... headers) throws IOException {
        String lines = Stream.of(headers).map(header -> header + "\r\n").collect(Collectors.joining());
        client.getOutputStream()
                .write(("HTTP/1.1 " + status + " X\r\nConnection: close\r\n" + lines + "\r\n").getBytes(ISO_8859_1));
    }

    private void serve(Socket client) {
        try (client) {
            new BufferedReader(new InputStreamReader(client.getInputStream(), ISO_8859_1))
                    .lines()
                    .takeWhile(line -> !line.isEmpty())
                    .forEach(line -> {});
            script.play(client);
        } catch (Exception hungUp) {
            // That is how a client ends a script that has no end.
        }
        ended.release();
    }

    @Override
    public void close() throws IOException {
        socket.close();
        // The port takes connections until the thread that is blocked in accept() has woken.
        accepting.join();
        threads.shutdownNow();
    }
}
