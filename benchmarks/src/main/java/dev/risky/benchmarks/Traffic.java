package dev.risky.benchmarks;

import java.io.IOException;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Pattern;

/** The mix of requests, and what came back. */
final class Traffic {
    private static final int CLIENTS = 16;
    private static final Pattern EXCEPTION_TEXT =
            Pattern.compile("Exception|\\bat [a-z]+\\.|payments\\.internal|localhost|timed out");

    final Map<Integer, Long> statuses = new ConcurrentSkipListMap<>();
    final LongAdder hangUps = new LongAdder();
    final LongAdder leaks = new LongAdder();
    final LongAdder surprises = new LongAdder();

    private final AtomicInteger sent = new AtomicInteger();
    private final AtomicInteger slowOrders = new AtomicInteger();
    private final int port;
    private final int total;

    Traffic(int port, int total) {
        this.port = port;
        this.total = total;
    }

    void sendUpTo(int count) throws InterruptedException, ExecutionException {
        Callable<Integer> client = () -> {
            try (Connection connection = new Connection(port)) {
                for (int number = next(count); number < count; number = next(count)) {
                    send(connection, number);
                }
            }
            return count;
        };
        ExecutorService clients = Executors.newFixedThreadPool(CLIENTS);
        try {
            for (Future<Integer> done : clients.invokeAll(Collections.nCopies(CLIENTS, client))) {
                done.get();
            }
        } finally {
            clients.shutdownNow();
        }
    }

    private int next(int count) {
        return sent.getAndUpdate(number -> Math.min(number + 1, count));
    }

    /** Seeded by its number, so each run sends the same requests. */
    private void send(Connection connection, int number) throws IOException {
        SplittableRandom random = new SplittableRandom(number);
        String plentiful = "MANY-" + random.nextInt(1, LoadedShop.PLENTIFUL + 1);
        int roll = random.nextInt(2000);
        if (roll < 1) {
            // A product of its own, since its row stays locked while the provider hangs.
            expect(
                    connection.post(
                            "/orders",
                            cart("slow", "SLOW-" + (slowOrders.getAndIncrement() % LoadedShop.PLENTIFUL + 1), 1)),
                    503);
        } else if (roll < 20) {
            expect(connection.post("/orders", cart("down", plentiful, 1)), 503);
        } else if (roll < 60) {
            connection.postAndHangUp("/orders", cart("4242", plentiful, 1), roll % 2 * 10);
            hangUps.increment();
        } else if (roll < 160) {
            expect(connection.post("/orders", cart("declined", plentiful, 2)), 402);
        } else if (roll < 560) {
            expect(connection.post("/orders", cart("4242", plentiful, random.nextInt(1, 4))), 201);
        } else if (roll < 860) {
            int race = (int) ((long) number * Math.min(LoadedShop.SCARCE, total / 200) / total) + 1;
            expect(connection.post("/orders", cart("4242", "LAST-" + race, 1)), 201, 409);
        } else if (roll < 1260) {
            expect(
                    connection.post("/orders", roll % 2 == 0 ? cart("4242", plentiful, 0) : "{\"items\":[" + number),
                    400);
        } else if (roll < 1660) {
            expect(connection.get((roll % 2 == 0 ? "/orders/-" : "/nowhere/") + (number + 1)), 404);
        } else {
            expect(connection.get("/products/" + plentiful), 200);
        }
    }

    private void expect(Connection.Answer answer, int... allowed) {
        statuses.merge(answer.status(), 1L, Long::sum);
        if (EXCEPTION_TEXT.matcher(answer.body()).find()) {
            leaks.increment();
        }
        if (Arrays.stream(allowed).noneMatch(status -> status == answer.status())) {
            surprises.increment();
            System.out.println("Expected " + Arrays.toString(allowed) + ", but got " + answer);
        }
    }

    private static String cart(String card, String sku, int quantity) {
        return "{\"email\":\"a@example.com\",\"card\":\"%s\",\"items\":[{\"sku\":\"%s\",\"quantity\":%d}]}"
                .formatted(card, sku, quantity);
    }
}
