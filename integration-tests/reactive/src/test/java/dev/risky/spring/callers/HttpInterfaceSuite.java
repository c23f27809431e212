package dev.risky.spring.callers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.MisuseException;
import dev.risky.spring.client.OddServer;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.Observations;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.WayOut;
import dev.risky.spring.conformance.Wrapper;
import java.io.IOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;

/**
 * The suite for HTTP interfaces. The server answers 200, 404 or 503, hangs up at once, or hangs up within the body.
 */
abstract class HttpInterfaceSuite extends InterfaceSuite {

    private static final String OBSERVATION = "http.client.requests";
    private static final String JSON = "Content-Type: application/json";
    private static final String PROBLEM = "Content-Type: application/problem+json";

    private static final String BOOK = "{\"title\":\"Emma\"}";

    private final Map<Cell, Object> clients = new HashMap<>();
    private final AtomicInteger requests = new AtomicInteger();
    private final OddServer server = Result.attempt(OddServer::new).unwrap();
    private App shared;

    /** Builds a client through Risky. */
    abstract Object create(App app, Class<?> type, String url);

    @Override
    protected String source(Cell cell) {
        return "interface %s { %s@org.springframework.web.service.annotation.GetExchange(\"/\") %s run(); }"
                .formatted(cell.className(), cell.riskyAnnotation(), cell.returnType(Book.class.getCanonicalName()));
    }

    @Override
    protected Class<?> suspending(Cell cell) throws ClassNotFoundException {
        return Class.forName(getClass().getPackageName() + ".HttpCells$" + cell.className());
    }

    /** A client is refused when it is built, so one application serves every attempt. */
    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        if (shared == null) {
            shared = App.start(Observations.class, "test.with=actuator");
        }
        MisuseException.checkAll(cells.keySet(), cell -> clients.put(cell, create(cell, cells.get(cell))));
        return shared;
    }

    private Object create(Cell cell, Class<?> type) {
        try {
            return create(shared, type, server.address());
        } catch (IllegalStateException refused) {
            // Spring's own refusal of a twin does not name the method.
            throw cell.isTwin() ? new MisuseException(cell.id(), refused.getMessage()) : refused;
        }
    }

    @AfterAll
    void stopServer() throws IOException {
        server.close();
    }

    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) {
        Observations observations = app.bean(Observations.class);
        observations.clear();
        requests.set(0);
        server.plays(client -> {
            requests.incrementAndGet();
            answer(client, cell, way);
        });
        String outcome = outcomeOf(cell, way, clients.get(cell));
        // An Err that is sent as data must arrive as one, and the call is then compared with the twin's success.
        if (isData(cell) && (way == WayOut.CLIENT_ERROR || way == WayOut.FAULT)) {
            assertThat(outcome).isEqualTo("stored not-found");
            outcome = new Book("Emma").toString();
        }
        // A WebClient ends its observation on its own thread, after the caller has the answer.
        await().pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(1))
                .until(() -> !observations.errors(OBSERVATION).isEmpty());
        Map<String, Object> seen = new HashMap<>(
                Map.of("outcome", outcome, "calls", requests.get(), "observed", observations.errors(OBSERVATION)));
        if (way == WayOut.OK && cell.shape().equals(Shape.around(Wrapper.MESSAGE))) {
            // Jackson cannot read a Message, so this answer is a fault, which only Risky logs.
            seen.put("logged", "as a fault may be");
        }
        return seen;
    }

    private boolean isData(Cell cell) {
        return !cell.isTwin() && sentAsData().contains(cell.shape());
    }

    private void answer(Socket client, Cell cell, WayOut way) throws IOException {
        int status = way == WayOut.CLIENT_ERROR ? 404 : 503;
        switch (way) {
            case OK -> send(client, 200, JSON, bodyOf(cell, isData(cell) ? "{\"ok\":" + BOOK + "}" : BOOK));
            case CLIENT_ERROR, FAULT -> {
                if (isData(cell)) {
                    send(client, 200, JSON, "[{\"err\":{\"status\":404,\"code\":\"not-found\",\"message\":\"No\"}}]");
                } else {
                    send(client, status, PROBLEM, "{\"detail\":\"No\"}");
                }
            }
            case FAIL_LATER -> {
                OddServer.head(client, 200, JSON, "Content-Length: 100");
                client.getOutputStream().write(' ');
            }
            default -> client.close();
        }
    }

    private static String bodyOf(Cell cell, String element) {
        Wrapper wrapper = cell.shape().wrapper();
        return wrapper == Wrapper.LIST || wrapper == Wrapper.FLUX ? "[" + element + "]" : element;
    }

    private static void send(Socket client, int status, String contentType, String body) throws IOException {
        OddServer.head(client, status, contentType, "Content-Length: " + body.length());
        client.getOutputStream().write(body.getBytes(StandardCharsets.UTF_8));
    }

    @Override
    String describe(Failure failure) {
        return failure.cause().map(InterfaceSuite::describe).orElse("stored " + failure.code());
    }

    /** A stream inside an Ok can only fail as a stream does. */
    @Override
    boolean convertsExceptions(Cell cell, WayOut way) {
        return hasOneResult(cell) && !(way == WayOut.FAIL_LATER && cell.shape().equals(Shape.around(Wrapper.FLUX)));
    }
}
