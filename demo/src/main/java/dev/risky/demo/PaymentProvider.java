package dev.risky.demo;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.math.BigDecimal;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import org.springframework.stereotype.Component;
import org.springframework.web.util.UriComponentsBuilder;

/**
 * Stands in for another company's service, on a port of its own. It refuses the card {@code declined}, fails on
 * {@code down}, and takes the money but answers too late for {@code slow}.
 */
@Component
class PaymentProvider implements AutoCloseable {
    private static final long TOO_LATE_SECONDS = 5;

    private static final int REMEMBERED = 1000;

    /** What each of the latest keys has cost, where a refunded one costs nothing. */
    private final Map<String, BigDecimal> charges = new LinkedHashMap<>();

    private BigDecimal taken = BigDecimal.ZERO;
    private final HttpServer server;
    private final ScheduledExecutorService later = Executors.newSingleThreadScheduledExecutor();

    PaymentProvider() throws IOException {
        // Or each answer with a body would wait 40 ms for an acknowledgement.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/charges", this::charge);
        server.createContext("/refunds", this::refund);
        server.start();
    }

    String address() {
        return "http://localhost:" + server.getAddress().getPort();
    }

    synchronized BigDecimal taken() {
        return taken;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Nobody waits for that answer any more.
    private void charge(HttpExchange exchange) throws IOException {
        Map<String, String> form = formOf(exchange);
        String card = requireNonNull(form.get("card"));
        if (card.equals("declined")) {
            answer(exchange, 402, "application/problem+json", "{\"code\":\"card-declined\"}");
        } else if (card.equals("down")) {
            answer(exchange, 502, "text/html", "<h1>No route to payments.internal</h1>");
        } else {
            take(requireNonNull(form.get("key")), new BigDecimal(form.get("amount")));
            if (card.equals("slow")) {
                later.schedule(exchange::close, TOO_LATE_SECONDS, SECONDS);
            } else {
                answer(exchange, 201, "application/json", "{}");
            }
        }
    }

    private void refund(HttpExchange exchange) throws IOException {
        giveBack(requireNonNull(formOf(exchange).get("key")));
        answer(exchange, 201, "application/json", "{}");
    }

    /** A key is charged at most once, and not at all if its refund came first. */
    private synchronized void take(String key, BigDecimal amount) {
        if (!charges.containsKey(key)) {
            remember(key, amount);
            taken = taken.add(amount);
        }
    }

    private synchronized void giveBack(String key) {
        taken = taken.subtract(charges.getOrDefault(key, BigDecimal.ZERO));
        remember(key, BigDecimal.ZERO);
    }

    private void remember(String key, BigDecimal amount) {
        charges.put(key, amount);
        if (charges.size() > REMEMBERED) {
            charges.remove(charges.keySet().iterator().next());
        }
    }

    private static Map<String, String> formOf(HttpExchange exchange) throws IOException {
        String body = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
        return UriComponentsBuilder.newInstance()
                .query(body)
                .build()
                .getQueryParams()
                .toSingleValueMap();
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
