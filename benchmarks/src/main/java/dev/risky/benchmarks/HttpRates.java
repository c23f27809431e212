package dev.risky.benchmarks;

import static java.util.Objects.requireNonNull;

import dev.risky.process.Command;
import java.io.IOException;
import java.net.URI;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ClassUtils;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Drives {@link HttpRoutes} with wrk in rounds of shuffled order, and compares the routes within each round. */
public final class HttpRates {
    private static final List<String> ROUTES = List.of("plain", "twin", "long", "ok", "err", "handwritten", "thrown");
    private static final Pattern RATE = Pattern.compile("Requests/sec:\\s*([\\d.]+)");
    private static final int WARM_ROUNDS = 8;

    private HttpRates() {}

    public static void main(String[] arguments) throws IOException {
        int rounds = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 135;
        try (ConfigurableApplicationContext app = Apps.start(
                ClassUtils.isPresent("jakarta.servlet.Servlet", null)
                        ? WebApplicationType.SERVLET
                        : WebApplicationType.REACTIVE,
                HttpRoutes.class)) {
            String server = "http://127.0.0.1:" + app.getEnvironment().getProperty("local.server.port") + "/";
            requireSameBodies(server, "first", "plain");
            requireSameBodies(server, "plain", "ok");
            requireSameBodies(server, "err", "handwritten");
            requireSameBodies(server, "err", "thrown");
            requireSameSize(server, "err", "long");
            List<Map<String, Double>> measured = new ArrayList<>();
            List<String> order = new ArrayList<>(ROUTES);
            Random random = new Random(1);
            for (int round = -WARM_ROUNDS; round < rounds; round++) {
                Collections.shuffle(order, random);
                Map<String, Double> rates = new HashMap<>();
                order.forEach(route -> rates.put(route, rate(server + route + "/7")));
                if (round >= 0) {
                    measured.add(rates);
                }
            }
            for (String route : ROUTES) {
                System.out.printf(
                        "%-20s %,8.0f requests/s%n",
                        route,
                        Apps.median(
                                measured.stream().map(rates -> rates.get(route)).toList()));
            }
            compare(measured, "twin", "plain");
            compare(measured, "ok", "plain");
            List.of("handwritten", "thrown", "long", "plain").forEach(peer -> compare(measured, "err", peer));
        }
    }

    private static void compare(List<Map<String, Double>> rounds, String ours, String peer) {
        List<Double> ratios = rounds.stream()
                .map(rates -> requireNonNull(rates.get(ours)) / requireNonNull(rates.get(peer)))
                .toList();
        List<Double> sorted = ratios.stream().sorted().toList();
        System.out.printf(
                "%-20s %8.2f (middle half: %.2f to %.2f)%n",
                ours + " / " + peer,
                Apps.median(ratios),
                sorted.get(sorted.size() / 4),
                sorted.get(sorted.size() * 3 / 4));
    }

    private static double rate(String url) {
        String report = Command.of("wrk", "-t1", "-c16", "-d1s", url)
                .run()
                .expect("wrk is installed")
                .stdout();
        Matcher rate = RATE.matcher(report);
        if (!rate.find() || report.contains("Socket errors")) {
            throw new IllegalStateException(report);
        }
        return Double.parseDouble(rate.group(1));
    }

    private static void requireSameBodies(String server, String one, String other) throws IOException {
        if (!body(server, one).equals(body(server, other))) {
            throw new IllegalStateException(body(server, one) + " differs from " + body(server, other));
        }
    }

    private static void requireSameSize(String server, String one, String other) throws IOException {
        int difference = text(server, one).length() - text(server, other).length();
        if (difference != 0) {
            throw new IllegalStateException("/" + one + " has " + difference + " bytes more than /" + other);
        }
    }

    private static ObjectNode body(String server, String route) throws IOException {
        return ((ObjectNode) JsonMapper.shared().readTree(text(server, route))).without("instance");
    }

    private static String text(String server, String route) throws IOException {
        try (Connection connection = new Connection(URI.create(server).getPort())) {
            return connection.get("/" + route + "/7").body();
        }
    }
}
