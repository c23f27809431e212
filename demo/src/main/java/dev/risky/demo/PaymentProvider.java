package dev.risky.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.springframework.stereotype.Component;

/**
 * Stands in for another company's service, on a port of its own. It refuses the card {@code declined}, fails on
 * {@code down}, and answers too late for {@code slow}.
 */
@Component
class PaymentProvider implements AutoCloseable {
    private static final long TOO_LATE_SECONDS = 5;

    private final HttpServer server;
    private final ScheduledExecutorService later = Executors.newSingleThreadScheduledExecutor();

    PaymentProvider() throws IOException {
        // Or each answer with a body would wait 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/charges", this::charge);
        server.start();
    }

    String address() {
        return "http://localhost:" + server.getAddress().getPort();
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for that answer any more.
    private void charge(HttpExchange exchange) throws IOException {
        List<String> form = List.of(new String(exchange.getRequestBody().readAllBytes(), UTF_8).split("&", -1));
        if (form.contains("card=declined")) {
            answer(exchange, 402, "application/problem+json", "{\"code\":\"card-declined\"}");
        } else if (form.contains("card=down")) {
            answer(exchange, 502, "text/html", "<h1>No route to payments.internal</h1>");
        } else if (form.contains("card=slow")) {
            later.schedule(exchange::close, TOO_LATE_SECONDS, SECONDS);
        } else {
            answer(exchange, 201, "application/json", "{}");
        }
    }

    private static void answer(HttpExchange exchange, int status, String type, String body) throws IOException {
        try (exchange) {
            exchange.getResponseHeaders().set("Content-Type", type);
            exchange.sendResponseHeaders(status, body.length());
            exchange.getResponseBody().write(body.getBytes(UTF_8));
        }
    }

    @Override
    public void close() {
        later.shutdownNow();
        server.stop(0);
    }
}
