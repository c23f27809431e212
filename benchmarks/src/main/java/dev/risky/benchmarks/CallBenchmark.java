package dev.risky.benchmarks;

import dev.risky.Result;
import dev.risky.annotation.Risky;
import io.micrometer.core.annotation.Counted;
import io.micrometer.core.aop.CountedAspect;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import org.aopalliance.intercept.MethodInterceptor;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.boot.WebApplicationType;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;

/** One counted call through a proxy. Every method returns a constant, so the figures are the advice's alone. */
@State(Scope.Benchmark)
public class CallBenchmark {
    private static final Result<String, StockError> OK = Result.ok("item");
    private static final Result<String, StockError> ERR = Result.err(new StockError.ItemNotFound(7));

    static class WithRisky {
        @Risky
        public Result<String, StockError> ok(String id) {
            return OK;
        }

        @Risky
        public Result<String, StockError> err(String id) {
            return ERR;
        }
    }

    static class WithCounted {
        @Counted
        public Result<String, StockError> ok(String id) {
            return OK;
        }
    }

    static class Plain {
        public Result<String, StockError> ok(String id) {
            return OK;
        }
    }

    @Aspect
    static class BareAspect {
        private final Counter counter;

        BareAspect(MeterRegistry registry) {
            counter = registry.counter("bare.aspect");
        }

        @Around("execution(* dev.risky.benchmarks.CallBenchmark.Plain.*(..))")
        public Object count(ProceedingJoinPoint call) throws Throwable {
            Object returned = call.proceed();
            counter.increment();
            return returned;
        }
    }

    static class Counting {
        @Bean
        CountedAspect countedAspect(MeterRegistry registry) {
            return new CountedAspect(registry);
        }
    }

    private final ConfigurableApplicationContext context = Apps.start(
            WebApplicationType.NONE, WithRisky.class, WithCounted.class, Plain.class, BareAspect.class, Counting.class);
    private final WithRisky risky = context.getBean(WithRisky.class);
    private final WithCounted counted = context.getBean(WithCounted.class);
    private final Plain aspect = context.getBean(Plain.class);
    private final Plain interceptor =
            intercepted(context.getBean(MeterRegistry.class).counter("bare.interceptor"));

    private static Plain intercepted(Counter counter) {
        ProxyFactory factory = new ProxyFactory(new Plain());
        factory.addAdvice((MethodInterceptor) call -> {
            Object returned = call.proceed();
            counter.increment();
            return returned;
        });
        return (Plain) factory.getProxy();
    }

    @TearDown
    public void proveThatCallsWereCounted() {
        try (context) {
            if (context.getBean(MeterRegistry.class).getMeters().stream()
                    .noneMatch(meter -> meter instanceof Counter counter && counter.count() > 0)) {
                throw new IllegalStateException("Nothing was counted, so the advice did not run.");
            }
        }
    }

    @Benchmark
    public Object riskyOk() {
        return risky.ok("7");
    }

    @Benchmark
    public Object riskyErr() {
        return risky.err("7");
    }

    @Benchmark
    public Object micrometerCounted() {
        return counted.ok("7");
    }

    @Benchmark
    public Object bareAspect() {
        return aspect.ok("7");
    }

    @Benchmark
    public Object bareInterceptor() {
        return interceptor.ok("7");
    }
}
