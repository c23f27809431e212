package dev.risky.spring.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import ch.qos.logback.classic.Level;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.Logged;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.springframework.context.event.EventListener;

class ErrorReporterTest {

    @RegisterExtension
    final Logged faults = new Logged("dev.risky.faults", Level.INFO);

    private static App app;

    static class Shipping {
        @EventListener
        Result<Void, Failure> on(Failure failure) {
            return Result.err(failure);
        }
    }

    @BeforeAll
    static void start() {
        app = App.start(Shipping.class, App.Metered.class);
    }

    @AfterAll
    static void stop() {
        app.close();
    }

    @Test
    void anotherServicesRefusalLeavesAListenerAsAFault() {
        assertThatThrownBy(() -> app.context.publishEvent(
                        Failure.unauthenticated("bad key").asRemote()))
                .hasMessageContaining("gave 502 bad-gateway");

        assertThat(app.count("risky.listener.errors", "error", "bad-gateway", "fault", "true"))
                .isEqualTo(1);
        assertThat(faults.messages()).singleElement().asString().contains("502 bad-gateway", "answered 401");
    }

    @Test
    void theSameRefusalOfOurOwnIsNoFault() {
        assertThatThrownBy(() -> app.context.publishEvent(Failure.unauthenticated("bad key")))
                .hasMessageContaining("gave 401");

        assertThat(app.count("risky.listener.errors", "error", "unauthenticated", "fault", "false"))
                .isEqualTo(1);
        assertThat(faults.messages()).isEmpty();
    }

    @Test
    void eachFaultAmongSeveralErrorsHasAnIdOfItsOwn() {
        ErrorReport report = app.bean(ErrorReporter.class)
                .report(
                        List.of(Failure.conflict("taken"), Failure.timeout("slow"), Failure.unavailable("down")),
                        new ReportContext(() -> ReportSite.of("The test answered", null), null, Locale.ROOT, null));

        assertThat(report.others()).extracting(ErrorReport::isFault).containsExactly(true, false);
        assertThat(report.others().get(1).errorId()).isNull();
        assertThat(faults.messages())
                .satisfiesExactly(
                        line -> assertThat(line).contains("504 timeout", report.errorId()),
                        line -> assertThat(line)
                                .contains(
                                        "503 unavailable",
                                        report.others().get(0).errorId())
                                .doesNotContain(report.errorId()));
    }
}
