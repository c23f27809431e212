package dev.risky.spring.reactive;

import dev.risky.spring.App;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.ConformanceSuite;
import dev.risky.spring.conformance.WayOut;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.springframework.messaging.rsocket.RSocketRequester;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Signal;

class RSocketConformanceTest extends ConformanceSuite {

    private RSocketRequester requester;

    @Override
    protected String name() {
        return "RSocket";
    }

    @Override
    protected String source(Cell cell) {
        return cell.source(
                "@org.springframework.stereotype.Controller",
                "@org.springframework.messaging.handler.annotation.MessageMapping(\"" + cell.id() + "\")",
                "");
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        App started = RSocketServer.start(with(cells));
        requester = RSocketServer.connect(started, "token");
        return started;
    }

    @AfterAll
    void disconnect() {
        requester.dispose();
    }

    /** Spring picks the interaction that a route serves by its return type, so both are tried. */
    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) {
        return Map.of(
                "response",
                        framesOf(requester
                                .route(cell.id())
                                .retrieveMono(String.class)
                                .flux()),
                "stream", framesOf(requester.route(cell.id()).retrieveFlux(String.class)));
    }

    private static List<String> framesOf(Flux<String> answer) {
        return answer.materialize()
                .map(RSocketConformanceTest::describe)
                .collectList()
                .block();
    }

    /** A message's id and time differ from call to call. */
    private static String describe(Signal<String> frame) {
        if (frame.isOnError()) {
            return frame.getThrowable().getClass().getSimpleName()
                    + (String.valueOf(frame.getThrowable().getMessage()).contains("does not support")
                            ? " for the interaction"
                            : "");
        }
        return frame.isOnNext() ? frame.get().replaceAll("\"(id|timestamp)\":[^,}]+", "") : "complete";
    }
}
