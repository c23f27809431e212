package dev.risky.spring.frameworks;

import static java.util.Objects.requireNonNull;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.annotation.Risky;
import dev.risky.spring.App;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.apache.kafka.common.TopicPartition;
import org.springframework.context.Lifecycle;
import org.springframework.kafka.annotation.KafkaListener;
import org.springframework.kafka.config.KafkaListenerEndpointRegistry;
import org.springframework.kafka.core.KafkaTemplate;
import org.springframework.kafka.listener.ConsumerSeekAware;

/**
 * The rate of listeners that do nothing but return an Ok, beside their twin that returns nothing. Each reads the same
 * records in turn, so that a drift of the machine meets them alike. Takes the number of rounds.
 */
public final class KafkaRate {

    private static final String TOPIC = "rate";
    private static final int RECORDS = 200_000;
    private static final int WARM_UP_ROUNDS = 5;
    private static final List<String> LISTENERS = List.of("plain", "again", "result", "risky");

    private static final BlockingQueue<Long> ELAPSED = new LinkedBlockingQueue<>();

    private KafkaRate() {}

    /** Reads from the start each time that it is started. */
    abstract static class Timed implements ConsumerSeekAware {
        private int seen;
        private long start;

        @Override
        public void onPartitionsAssigned(Map<TopicPartition, Long> assigned, ConsumerSeekCallback seeks) {
            seen = 0;
            seeks.seekToBeginning(assigned.keySet());
        }

        void count() {
            if (++seen == 1) {
                start = System.nanoTime();
            } else if (seen == RECORDS) {
                ELAPSED.add(System.nanoTime() - start);
            }
        }
    }

    static class Plain extends Timed {

        @KafkaListener(id = "plain", topics = TOPIC, autoStartup = "false")
        public void hear(String text) {
            count();
        }
    }

    /** The same as the twin, to show the noise. */
    static class Again extends Timed {

        @KafkaListener(id = "again", topics = TOPIC, autoStartup = "false")
        public void hear(String text) {
            count();
        }
    }

    static class Returning extends Timed {

        @KafkaListener(id = "result", topics = TOPIC, autoStartup = "false")
        public Result<Void, Failure> hear(String text) {
            count();
            return Result.ok();
        }
    }

    static class Advised extends Timed {
        @Risky
        @KafkaListener(id = "risky", topics = TOPIC, autoStartup = "false")
        public Result<Void, Failure> hear(String text) {
            count();
            return Result.ok();
        }
    }

    public static void main(String[] arguments) {
        Result<Void, Exception> outcome = Result.attempt(() -> run(Integer.parseInt(arguments[0])));
        outcome.tapErr(failure -> System.out.println("FAILED: " + failure));
        System.exit(outcome.isOk() ? 0 : 1);
    }

    @SuppressWarnings({"unchecked", "FutureReturnValueIgnored"}) // A record that is missing ends the first round.
    private static Void run(int rounds) throws InterruptedException {
        try (App app = App.start(KafkaBroker.with(
                Plain.class,
                Again.class,
                Returning.class,
                Advised.class,
                App.Metered.class,
                "test.with=kafka",
                "logging.level.root=warn"))) {
            KafkaTemplate<String, String> kafka = app.bean(KafkaTemplate.class);
            IntStream.range(0, RECORDS).forEach(record -> kafka.send(TOPIC, "order " + record));
            kafka.flush();
            List<Map<String, Double>> rates = new ArrayList<>();
            List<String> order = new ArrayList<>(LISTENERS);
            for (int round = 0; round < WARM_UP_ROUNDS + rounds; round++) {
                Map<String, Double> ofRound = new HashMap<>();
                Collections.rotate(order, 1);
                for (String listener : order) {
                    ofRound.put(
                            listener,
                            rate(app.bean(KafkaListenerEndpointRegistry.class).getListenerContainer(listener)));
                }
                rates.add(ofRound);
            }
            LISTENERS.forEach(listener -> report(listener, rates.subList(WARM_UP_ROUNDS, rates.size())));
            return null;
        }
    }

    private static double rate(Lifecycle container) throws InterruptedException {
        container.start();
        long nanos = requireNonNull(ELAPSED.poll(1, TimeUnit.MINUTES), "The listener did not get every record.");
        container.stop();
        return RECORDS * 1e9 / nanos;
    }

    private static void report(String listener, List<Map<String, Double>> rounds) {
        double[] rates = rounds.stream()
                .mapToDouble(round -> round.get(listener))
                .sorted()
                .toArray();
        double[] ratios = rounds.stream()
                .mapToDouble(round -> round.get(listener) / round.get("plain"))
                .sorted()
                .toArray();
        int count = rounds.size();
        System.out.printf(
                "%-7s %,9.0f records/s, ratio %.3f (middle half %.3f to %.3f)%n",
                listener, rates[count / 2], ratios[count / 2], ratios[count / 4], ratios[count * 3 / 4]);
    }
}
