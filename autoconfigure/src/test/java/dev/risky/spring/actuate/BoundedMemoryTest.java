package dev.risky.spring.actuate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.spring.metrics.RequestCounts;
import dev.risky.spring.report.Fault;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BoundedMemoryTest {

    private final FaultStore store = new FaultStore();

    private void add(String errorId, String code) {
        store.onFault(new Fault(errorId, "Payments.charge", code, 503, null, null));
    }

    @Test
    void aStormLosesItsOwnOldestIdsAndNoRareOne() {
        add("rare", "rare");
        IntStream.range(0, 2 * FaultStore.MOST_IDS).forEach(n -> add("storm-" + n, "storm"));

        assertThat(store.find("rare")).isPresent();
        assertThat(store.find("storm-" + FaultStore.MOST_IDS)).isEmpty();
        assertThat(store.find("storm-" + (FaultStore.MOST_IDS + 1))).isPresent();
        assertThat(store.groups())
                .extracting(FaultStore.GroupReport::count)
                .containsExactly(2L * FaultStore.MOST_IDS, 1L);
    }

    @Test
    void theGroupThatWasSeenLongestAgoMakesRoom() {
        IntStream.rangeClosed(0, FaultStore.MOST_GROUPS).forEach(n -> add("id-" + n, "code-" + n));

        assertThat(store.groups())
                .hasSize(FaultStore.MOST_GROUPS)
                .last()
                .returns("code-1", FaultStore.GroupReport::code);
    }

    @Test
    void historyKeepsTwoHoursAndTheRunningStep() {
        AtomicLong reads = new AtomicLong();
        RequestHistory history =
                new RequestHistory(() -> Optional.of(new RequestCounts.Ended(reads.incrementAndGet(), 0, 0)));

        IntStream.range(0, 1000).forEach(step -> history.endStep());

        assertThat(history.steps()).hasSize(721).first().returns(281L, RequestHistory.Step::ok);
    }
}
