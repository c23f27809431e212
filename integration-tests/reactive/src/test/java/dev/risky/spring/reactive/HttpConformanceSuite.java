package dev.risky.spring.reactive;

import dev.risky.Result;
import dev.risky.spring.Reply;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.ConformanceSuite;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.WayOut;
import dev.risky.spring.conformance.Wrapper;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.http.server.observation.ServerRequestObservationContext;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** What the two web stacks share: each cell is a handler, and a Flux is also asked for as each kind of stream. */
abstract class HttpConformanceSuite extends ConformanceSuite {

    /** A request's observation ends after its response has arrived, so the test waits for it. */
    static class Requests implements ObservationHandler<Observation.Context> {
        final BlockingQueue<Observation.Context> ended = new LinkedBlockingQueue<>();

        @Override
        public boolean supportsContext(Observation.Context context) {
            return context instanceof ServerRequestObservationContext
                    || context
                            instanceof
                            org.springframework.http.server.reactive.observation.ServerRequestObservationContext;
        }

        @Override
        public void onStop(Observation.Context context) {
            ended.add(context);
        }
    }

    /** A 4xx Err is an answer and marks no observation, so its twin is an exception that the application answers. */
    @RestControllerAdvice
    static class NotFoundAdvice {
        @ExceptionHandler(Cell.NotFoundException.class)
        ResponseEntity<ProblemDetail> answer() {
            return ResponseEntity.status(404)
                    .contentType(MediaType.APPLICATION_PROBLEM_JSON)
                    .body(ProblemDetail.forStatus(404));
        }
    }

    @Override
    protected String source(Cell cell) {
        // A Result<Void> is a 204, which a void handler has to ask for.
        String status = cell.isTwin() && cell.shape().form() == Shape.Form.VOID
                ? " @org.springframework.web.bind.annotation.ResponseStatus(org.springframework.http.HttpStatus.NO_CONTENT)"
                : "";
        return cell.source(
                "@org.springframework.web.bind.annotation.RestController",
                "@org.springframework.web.bind.annotation.GetMapping(\"/" + cell.id() + "\")" + status,
                "");
    }

    @Override
    protected Class<?> suspending(Cell cell) throws ClassNotFoundException {
        return Class.forName(getClass().getPackageName() + ".HttpCells$" + cell.className());
    }

    @Override
    protected Set<Shape> sentAsData() {
        return Set.of(Shape.inside(Wrapper.MESSAGE), Shape.inside(Wrapper.LIST), Shape.inside(Wrapper.FLUX));
    }

    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) throws InterruptedException {
        Map<String, Object> outcome = new TreeMap<>();
        List<String> bodies = new ArrayList<>();
        for (String accepted : cell.shape().wrapper() == Wrapper.FLUX
                ? List.of("application/json", "text/event-stream", "application/x-ndjson")
                : List.of("application/json")) {
            Reply reply = Result.attempt(() -> app.get("/" + cell.id(), "Accept", accepted))
                    .toOptional()
                    .orElse(null);
            Observation.Context observed = app.bean(Requests.class).ended.poll(10, TimeUnit.SECONDS);
            // The charset depends on whether the value is text or JSON, so it is compared with the body.
            String type = reply == null ? "" : String.valueOf(reply.header("Content-Type"));
            outcome.put(accepted, reply == null ? "dropped" : reply.status() + " " + type.replaceFirst(";.*", ""));
            outcome.put(
                    accepted + " is observed as",
                    observed.getLowCardinalityKeyValue("outcome").getValue());
            outcome.put(accepted + " is observed with an error", observed.getError() != null);
            if (reply != null && reply.status() < 300) {
                // Each message has its own id and time.
                bodies.add(type + " " + reply.text().replaceAll("\"headers\":\\{.*?}", ""));
            }
        }
        outcome.put(VALUE, bodies);
        return outcome;
    }
}
