package dev.risky.benchmarks;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;

/** Just enough HTTP/1.1 to load a server on loopback: it costs little, and can hang up at any point. */
final class Connection implements Closeable {
    record Answer(int status, String body) {}

    private final int port;
    private @Nullable Socket socket;
    private InputStream in = InputStream.nullInputStream();

    Connection(int port) {
        this.port = port;
    }

    Answer get(String path) throws IOException {
        return exchange("GET " + path + " HTTP/1.1\r\nHost: localhost\r\n\r\n");
    }

    Answer post(String path, String json) throws IOException {
        return exchange(postRequest(path, json));
    }

    /** Sends all of a request but its last bytes, and resets the connection without reading. */
    void postAndHangUp(String path, String json, int withheld) throws IOException {
        String request = postRequest(path, json);
        send(request.substring(0, request.length() - withheld)).setSoLinger(true, 0);
        close();
    }

    /** Sends a request with no body, waits, and resets the connection without reading. */
    void postAndHangUpAfter(String path, Duration wait) throws IOException {
        send(postRequest(path, "")).setSoLinger(true, 0);
        LockSupport.parkNanos(wait.toNanos());
        close();
    }

    @Override
    public void close() throws IOException {
        if (socket != null) {
            socket.close();
            socket = null;
        }
    }

    private static String postRequest(String path, String json) {
        return "POST " + path + " HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json\r\nContent-Length: "
                + json.length() + "\r\n\r\n" + json;
    }

    private Socket send(String request) throws IOException {
        if (socket == null) {
            socket = new Socket(InetAddress.getLoopbackAddress(), port);
            socket.setSoTimeout(60_000);
            in = new BufferedInputStream(socket.getInputStream());
        }
        socket.getOutputStream().write(request.getBytes(US_ASCII));
        return socket;
    }

    private Answer exchange(String request) throws IOException {
        send(request);
        int status = Integer.parseInt(line().substring(9, 12));
        Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (String line = line(); !line.isEmpty(); line = line()) {
            headers.put(
                    line.substring(0, line.indexOf(':')),
                    line.substring(line.indexOf(':') + 1).strip());
        }
        byte[] body = headers.containsKey("Transfer-Encoding")
                ? chunks()
                : in.readNBytes(Integer.parseInt(headers.getOrDefault("Content-Length", "0")));
        if ("close".equals(headers.get("Connection"))) {
            close();
        }
        return new Answer(status, new String(body, UTF_8));
    }

    private byte[] chunks() throws IOException {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        int size;
        do {
            size = Integer.parseInt(line(), 16);
            body.write(in.readNBytes(size));
            line();
        } while (size > 0);
        return body.toByteArray();
    }

    private String line() throws IOException {
        StringBuilder line = new StringBuilder();
        for (int next = in.read(); next != '\n'; next = in.read()) {
            if (next < 0) {
                throw new EOFException("The server closed the connection without an answer.");
            }
            line.append((char) next);
        }
        return line.toString().strip();
    }
}
