package dev.risky.benchmarks;

import dev.risky.benchmarks.LoadedShop.Scrape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/** Sends the demo a bounded mix of requests, and fails unless its books, counters and resources are in order afterwards. */
public final class Load {
    private static final String REQUESTS = "http_server_requests_seconds_count";
    private static final String CALLS = "risky_calls_total";
    private static final String PLACE = "class=\"OrderService\".*method=\"place\"";

    private final Findings findings = new Findings();

    private Load() {}

    public static void main(String[] arguments) throws Exception {
        Load load = new Load();
        try (LoadedShop shop = new LoadedShop(arguments[0])) {
            load.run(shop, Integer.parseInt(arguments[1]));
        }
        load.findings.exit();
    }

    private void run(LoadedShop shop, int total) throws Exception {
        Traffic traffic = new Traffic(shop.port, total);
        long start = System.nanoTime();
        List<Scrape> fifths = new ArrayList<>();
        for (int fifth = 1; fifth <= 5; fifth++) {
            traffic.sendUpTo((int) ((long) total * fifth / 5));
            Scrape now = shop.scrapeAtRest();
            fifths.add(now);
            System.out.printf(
                    "%3d%% after %4.0f s: heap %.1f MB, %d threads, %d of Risky's series%n",
                    fifth * 20, (System.nanoTime() - start) / 1e9, now.heap() / 1e6, now.threads(), now.riskySeries());
        }
        System.out.println("Answers by status: " + traffic.statuses + "; hang-ups: " + traffic.hangUps);
        findings.equal("answers with an exception's text", traffic.leaks.sum(), 0);
        findings.equal("answers with a status that their request should not get", traffic.surprises.sum(), 0);
        checkGrowth(fifths.get(2), fifths.get(4));
        checkCounters(shop, fifths.get(4));
        checkBooks(shop, fifths.get(4), traffic);
    }

    private void checkGrowth(Scrape earlier, Scrape last) {
        findings.within(
                "kB of heap gained in the last two fifths", (last.heap() - earlier.heap()) / 1000, -256_000, 4000);
        findings.within("threads gained", last.threads() - earlier.threads(), -1000, 8);
        findings.within("series gained", last.riskySeries() - earlier.riskySeries(), 0, 0);
    }

    private void checkCounters(LoadedShop shop, Scrape last) throws IOException {
        findings.equal(
                "calls of place, and valid orders handled",
                last.sum(CALLS, PLACE),
                last.sum(REQUESTS, "uri=\"/orders\"") - last.sum(REQUESTS, "uri=\"/orders\"", "status=\"400\""));
        findings.equal(
                "problems counted, and error answers",
                last.sum("risky_problems_total"),
                last.sum(REQUESTS, "status=\"[45]"));
        findings.equal(
                "faults logged, and 5xx answers",
                shop.logLinesWith("dev.risky.faults"),
                last.sum(REQUESTS, "status=\"5"));
        findings.equal("taps that failed", last.sum("risky_tap_failures_total"), 0);
    }

    private void checkBooks(LoadedShop shop, Scrape last, Traffic traffic) throws Exception {
        long orders = shop.query("select count(*) from placed_order");
        long confirmed = traffic.statuses.getOrDefault(201, 0L);
        findings.equal("Oks counted, and orders committed", last.sum(CALLS, PLACE, "outcome=\"ok\""), orders);
        findings.within("orders committed for clients that hung up", orders - confirmed, 0, traffic.hangUps.sum());
        findings.equal(
                "receipts, and orders committed",
                shop.query("select count(*) from outbox where kind = 'receipt'"),
                orders);
        findings.equal(
                "alerts, and payments that were down",
                shop.query("select count(*) from outbox where kind = 'alert'"),
                last.sum(CALLS, PLACE, "error=\"payments-down\""));
        findings.equal(
                "stock plus units sold, and stock at the start",
                shop.query("select sum(stock) from product") + shop.query("select sum(units) from placed_order"),
                LoadedShop.STOCK);
    }
}
