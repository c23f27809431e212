package dev.risky.spring.rpc;

import static org.assertj.core.api.Assertions.assertThat;

import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.client.OddServer;
import dev.risky.spring.conformance.Cell;
import dev.risky.spring.conformance.ConformanceSuite;
import dev.risky.spring.conformance.Observations;
import dev.risky.spring.conformance.Shape;
import dev.risky.spring.conformance.WayOut;
import dev.risky.spring.conformance.Wrapper;
import feign.FeignException;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.cloud.openfeign.FeignClientBuilder;
import org.springframework.context.annotation.Bean;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.http.ResponseEntity;

/** The way out of a client's method is what the server does. */
class FeignConformanceTest extends ConformanceSuite {

    private static List<Class<?>> clientTypes = List.of();

    private final OddServer server = new OddServer();

    FeignConformanceTest() throws IOException {}

    /** All clients have one name, so that Spring Cloud makes one child context and not one for each. */
    static class Clients {
        @Bean
        static BeanFactoryPostProcessor clients(GenericApplicationContext context) {
            return beans -> clientTypes.forEach(type -> register(type, context));
        }

        private static <T> void register(Class<T> type, GenericApplicationContext context) {
            context.registerBean(
                    type,
                    () -> new FeignClientBuilder(context)
                            .forType(type, "cells")
                            .url(context.getEnvironment().getRequiredProperty("peer"))
                            .build());
        }
    }

    @AfterAll
    void stopServer() throws IOException {
        server.close();
    }

    @Override
    protected String name() {
        return "Feign";
    }

    @Override
    protected String source(Cell cell) {
        return "interface %s { %s@org.springframework.web.bind.annotation.GetMapping(\"/\") %s run(); }"
                .formatted(cell.className(), cell.riskyAnnotation(), cell.returnType("String"));
    }

    @Override
    protected boolean has(WayOut way) {
        return way != WayOut.EARLY_RETURN;
    }

    @Override
    protected Set<Shape> sentAsData() {
        return Set.of(Shape.inside(Wrapper.LIST));
    }

    @Override
    protected App start(Map<Cell, Class<?>> cells) {
        clientTypes = List.copyOf(cells.values());
        return App.start(
                Clients.class,
                Observations.class,
                "test.with=cloud,actuator",
                "spring.cloud.openfeign.httpclient.hc5.enabled=false",
                "peer=" + server.address());
    }

    @Override
    protected Map<String, Object> call(Cell cell, WayOut way) throws Exception {
        prepareServer(cell, way);
        app.bean(Observations.class).clear();
        Method run = classOf(cell).getMethod("run");
        run.setAccessible(true);
        Map<String, Object> outcome = new HashMap<>();
        try {
            Object returned = run.invoke(app.bean(classOf(cell)));
            if (returned instanceof Result.Err<?, ?> err) {
                noteFailure(((Failure) err.error()).cause().orElseThrow(), outcome);
            } else {
                Object value = returned instanceof Result.Ok<?, ?> ok ? ok.value() : returned;
                outcome.put(
                        VALUE,
                        value instanceof ResponseEntity<?> entity
                                ? entity.getStatusCode() + " with " + entity.getBody()
                                : String.valueOf(value));
            }
        } catch (InvocationTargetException thrown) {
            assertThat(run.getReturnType()).as("a method that throws").isNotEqualTo(Result.class);
            noteFailure(thrown.getCause(), outcome);
        }
        List<Boolean> observed = app.bean(Observations.class).errors("http.client.requests");
        // Feign 13.6 never stops the observation of a request that gets no answer, with or without Risky.
        if (way != WayOut.THROW_AT_ONCE) {
            assertThat(observed).hasSize(1);
        }
        outcome.put("observed as an error", observed);
        return outcome;
    }

    private static void noteFailure(Throwable failure, Map<String, Object> outcome) {
        int status = ((FeignException) failure).status();
        outcome.put("failure", failure.getClass().getSimpleName() + " " + status);
        // Feign can read no Message. Risky logs that fault, and the twin leaves it to the caller.
        if (status == 200) {
            outcome.put("logged", true);
        }
    }

    private void prepareServer(Cell cell, WayOut way) {
        boolean isData = !cell.isTwin() && sentAsData().contains(cell.shape());
        String json = "Content-Type: application/json";
        if (way == WayOut.THROW_AT_ONCE || way == WayOut.FAIL_LATER) {
            server.plays(client -> {});
        } else if (isData) {
            server.answers(
                    200,
                    way == WayOut.OK
                            ? "[{\"ok\":\"value\"}]"
                            : "[{\"err\":{\"status\":404,\"code\":\"not-found\",\"message\":\"No\"}}]",
                    json);
        } else if (way == WayOut.OK) {
            server.answers(200, cell.shape().wrapper() == Wrapper.LIST ? "[\"value\"]" : "\"value\"", json);
        } else {
            server.answers(way == WayOut.CLIENT_ERROR ? 404 : 503, "");
        }
    }
}
