package dev.risky.spring.aop;

import dev.risky.Result;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlans;
import dev.risky.spring.report.Reports;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.aspectj.AbstractAspectJAdvice;

/** The advice of other libraries that judges a call by its exception, and the Errs that it is shown as one. */
enum Judge {
    PUBLICATION("risky.listener.enabled", "org.springframework.modulith.events.support.CompletionRegisteringAdvisor"),
    OBSERVATION("risky.aop.observe-faults", "io.micrometer."),
    RETRY(
            "risky.aop.retry-faults",
            "io.github.resilience4j.",
            "org.springframework.retry.",
            "org.springframework.resilience.annotation.Retry");

    private final String property;

    @SuppressWarnings("ImmutableEnumChecker")
    private final List<String> classPrefixes;

    Judge(String property, String... classPrefixes) {
        this.property = property;
        this.classPrefixes = List.of(classPrefixes);
    }

    /** Null for most advice. */
    static @Nullable Judge of(Advisor advisor) {
        Advice advice = advisor instanceof AspectAdvisor ? null : advisor.getAdvice();
        if (!(advice instanceof MethodInterceptor)) {
            return null;
        }
        Class<?> type = advice instanceof AbstractAspectJAdvice aspect
                ? aspect.getAspectJAdviceMethod().getDeclaringClass()
                : advice.getClass();
        for (Judge judge : values()) {
            if (judge.classPrefixes.stream().anyMatch(type.getName()::startsWith)) {
                return judge;
            }
        }
        return null;
    }

    /** Only a retry is left to the application, since trying again can do harm. */
    boolean isOn(MethodPlans plans) {
        return plans.properties().getProperty(property, Boolean.class, this != RETRY);
    }

    Optional<Misuse> shortfall(MethodPlans plans) {
        return this != RETRY || plans.properties().containsProperty(property)
                ? Optional.empty()
                : Optional.of(new Misuse(
                        "its retry, breaker or fallback takes a returned 5xx Err for a success.",
                        "Set " + property
                                + " to true to show it such an Err as an exception, or to false to leave it so."));
    }

    MethodInterceptor around(MethodInterceptor advice, MethodPlan plan, MethodPlans plans) {
        Function<Result<?, ?>, @Nullable RuntimeException> failures = result -> result instanceof Result.Err<?, ?> err
                        && (this == PUBLICATION || plans.catalogue().isFault(err.error()))
                ? Reports.asException(err, plan.name(), plans.catalogue())
                : null;
        return call -> ErrAsException.invoke(
                advice, new Rerouted(call, rest -> plan.proceed(rest::proceed)), plan.shape(), failures);
    }
}
