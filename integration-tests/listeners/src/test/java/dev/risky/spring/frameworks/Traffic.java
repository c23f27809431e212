package dev.risky.spring.frameworks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.listener.Outcomes;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;

/** What became of each message. A message's text is its way of ending, a dash, and the name of its listener. */
final class Traffic {

    static final Duration PATIENCE = Duration.ofMinutes(1);

    private static final Map<String, List<String>> FATES = new ConcurrentHashMap<>();

    private Traffic() {}

    static String tried(String text) {
        note(text, "try");
        return text;
    }

    static void dead(String text, String... details) {
        note(text, ("dead " + String.join(" ", details)).strip());
    }

    /** A reply is {@code done}, a space and the message's text. */
    static void replied(String reply, String... details) {
        note(reply.replace("done ", ""), ("reply " + String.join(" ", details)).strip());
    }

    static void note(String text, String fate) {
        FATES.computeIfAbsent(text, key -> new CopyOnWriteArrayList<>()).add(fate);
    }

    static Set<String> texts() {
        return FATES.keySet();
    }

    static void clear() {
        FATES.clear();
    }

    static void awaitFate(String text, List<String> fate) {
        await().atMost(PATIENCE)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(20))
                .untilAsserted(() -> assertThat(FATES.get(text)).as(text).containsExactlyInAnyOrderElementsOf(fate));
    }

    /** Sends each way of ending to a listener and to its twin, whose destination ends in "Twin". */
    static void assertEndsAsItsTwin(
            String listener, BiConsumer<String, String> send, List<String> success, List<String> failure) {
        for (String destination : List.of(listener + "Twin", listener)) {
            for (String way : Outcomes.ALL) {
                send.accept(destination, way + "-" + destination);
                awaitFate(way + "-" + destination, way.equals("ok") ? success : failure);
            }
            // Nothing has come since.
            awaitFate("ok-" + destination, success);
        }
    }

    /** As {@link Outcomes#result}, with a way for any status, as in {@code 404}. */
    static Result<Void, Failure> withStatus(String text) {
        return Result.err(Failure.ofStatus(Integer.parseInt(tried(text).substring(0, 3)), "No"));
    }
}
