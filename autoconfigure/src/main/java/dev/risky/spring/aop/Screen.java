package dev.risky.spring.aop;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.plan.Carriers;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlans;
import dev.risky.spring.plan.ReturnShape;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.aopalliance.aop.Advice;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.StringUtils;

/** Spring Security's advice that changes what a method has returned. It is given an Ok's value, and never an Err. */
enum Screen {
    FILTER("PostFilterAuthorizationMethodInterceptor"),
    PROXY("AuthorizeReturnObjectMethodInterceptor");

    private static final String PACKAGE = "org.springframework.security.";

    private static final Misuse FILTERS_A_FUTURE = new Misuse(
            "@PostFilter cannot filter what a future or a Mono gives later, on a thread that may serve another user.",
            "Put it on a method that returns the Result itself.");

    private final String className;

    Screen(String className) {
        this.className = className;
    }

    /** Null for most advice. */
    static @Nullable Screen of(Advisor advisor, MethodPlans plans) {
        Advice advice = advisor instanceof AspectAdvisor ? null : advisor.getAdvice();
        if (advice == null
                || !advice.getClass().getName().startsWith(PACKAGE)
                || !plans.properties().getProperty("risky.security.enabled", Boolean.class, true)) {
            return null;
        }
        // The advice of @EnableMethodSecurity is a stand-in, which only its bean's name tells from the others.
        return Stream.of(values())
                .filter(screen -> advice.getClass().getSimpleName().equals(screen.className)
                        || screen.isBean(advice, plans.beans()))
                .findFirst()
                .orElse(null);
    }

    Optional<Misuse> shortfall(ReturnShape shape) {
        return this == FILTER && shape.isLater() ? Optional.of(FILTERS_A_FUTURE) : Optional.empty();
    }

    /** Such advice does nothing before it proceeds, so it can be run once the value is there. */
    MethodInterceptor around(MethodInterceptor advice, MethodPlan plan) {
        boolean declaresResult = plan.shape().resultType() != null;
        return call -> {
            if (declaresResult && shortfall(plan.shape()).isPresent()) {
                throw new MisuseException(List.of(FILTERS_A_FUTURE.in(plan.name())));
            }
            Object returned = call.proceed();
            if (!declaresResult
                    && (Carriers.awaitable(returned) != null || !(Carriers.peek(returned) instanceof Result<?, ?>))) {
                return show(returned, advice, call);
            }
            return plan.shape().follow(returned, (value, failure) -> {
                if (failure != null) {
                    throw failure;
                }
                if (Carriers.peek(value) instanceof Result.Ok<?, ?> ok && ok.value() != null) {
                    Object screened = requireNonNull(show(ok.value(), advice, call));
                    return Carriers.map(value, whole -> Result.ok(screened));
                }
                return value;
            });
        };
    }

    private static @Nullable Object show(@Nullable Object value, MethodInterceptor advice, MethodInvocation call)
            throws Throwable {
        return advice.invoke(new Rerouted(call, rest -> value));
    }

    @SuppressWarnings("ReferenceEquality")
    private boolean isBean(Advice advice, BeanFactory beans) {
        String name = StringUtils.uncapitalize(className);
        return beans.containsBean(name) && beans.getBean(name) == advice;
    }
}
