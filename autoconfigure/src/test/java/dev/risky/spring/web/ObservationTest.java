package dev.risky.spring.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import brave.Tracing;
import brave.handler.MutableSpan;
import brave.handler.SpanHandler;
import brave.propagation.TraceContext;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.App;
import dev.risky.spring.ShopError;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.observation.DefaultMeterObservationHandler;
import io.micrometer.observation.ObservationRegistry;
import io.micrometer.tracing.brave.bridge.BraveCurrentTraceContext;
import io.micrometer.tracing.brave.bridge.BraveTracer;
import io.micrometer.tracing.handler.DefaultTracingObservationHandler;
import jakarta.servlet.Filter;
import java.io.EOFException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.filter.ServerHttpObservationFilter;

class ObservationTest {

    private static final BlockingQueue<MutableSpan> spans = new LinkedBlockingQueue<>();

    @RestController
    static class Handlers {
        @GetMapping("/fault")
        CompletableFuture<Result<String, ShopError>> fault() {
            return CompletableFuture.supplyAsync(() -> Result.err(new ShopError.DiskDown(new EOFException("secret"))));
        }

        @GetMapping("/causeless")
        Result<String, Failure> causeless() {
            return Result.err(Failure.unavailable("Closed"));
        }

        @GetMapping("/thrown")
        String thrown() {
            throw new IllegalStateException("secret");
        }

        @GetMapping("/refused")
        Result<String, Failure> refused() {
            return Result.err(Failure.conflict("No").withCause(new EOFException()));
        }

        /** By hand, since Boot's own tracing set-up differs between its lines. */
        @Bean
        @SuppressWarnings("deprecation") // The only constructor that both Boot lines have.
        FilterRegistrationBean<Filter> observing(MeterRegistry meters) {
            Tracing brave = Tracing.newBuilder()
                    .addSpanHandler(new SpanHandler() {
                        @Override
                        public boolean end(TraceContext context, MutableSpan span, Cause cause) {
                            return spans.add(span);
                        }
                    })
                    .build();
            ObservationRegistry observations = ObservationRegistry.create();
            observations
                    .observationConfig()
                    .observationHandler(new DefaultTracingObservationHandler(
                            new BraveTracer(brave.tracer(), new BraveCurrentTraceContext(brave.currentTraceContext()))))
                    .observationHandler(new DefaultMeterObservationHandler(meters));
            FilterRegistrationBean<Filter> filter =
                    new FilterRegistrationBean<>(new ServerHttpObservationFilter(observations));
            filter.setOrder(Ordered.HIGHEST_PRECEDENCE + 1);
            return filter;
        }
    }

    @Test
    void aFaultMarksTheRequestAndGoesByItsTraceId() throws InterruptedException {
        try (App app = App.serve(Handlers.class, App.Metered.class)) {
            for (Map.Entry<String, String> fault : Map.of(
                            "/fault", "EOFException", "/causeless", "ServerFault", "/thrown", "IllegalStateException")
                    .entrySet()) {
                Object errorId = app.get(fault.getKey()).at("$.errorId");
                MutableSpan span = spans.poll(30, TimeUnit.SECONDS);
                assertThat(span.traceId()).isEqualTo(errorId);
                assertThat(span.error().getClass().getSimpleName()).isEqualTo(fault.getValue());
                assertThat(exceptionTag(app, fault.getKey())).isEqualTo(fault.getValue());
            }
            app.get("/refused").isProblem(409, "conflict");
            assertThat(spans.poll(30, TimeUnit.SECONDS).error()).isNull();
            assertThat(exceptionTag(app, "/refused")).isEqualTo("none");
        }
    }

    private static String exceptionTag(App app, String uri) {
        return await().until(
                        () -> app.bean(MeterRegistry.class)
                                .find("http.server.requests")
                                .tag("uri", uri)
                                .timer(),
                        Objects::nonNull)
                .getId()
                .getTag("exception");
    }
}
