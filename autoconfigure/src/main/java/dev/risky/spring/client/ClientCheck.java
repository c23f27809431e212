package dev.risky.spring.client;

import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Shortfalls;
import dev.risky.spring.aop.BoundaryAdvice;
import dev.risky.spring.plan.Boundaries;
import dev.risky.spring.plan.Carriers;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;

/** Refuses an HTTP interface that returns Results but was built without Risky: it would read each body as a stored Result. */
final class ClientCheck implements BeanPostProcessor {
    private final Shortfalls shortfalls;

    ClientCheck(Shortfalls shortfalls) {
        this.shortfalls = shortfalls;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof Advised proxy && isSpringsClient(proxy) && !BoundaryAdvice.isOn(proxy)) {
            for (Class<?> type : proxy.getProxiedInterfaces()) {
                check(type, beanName);
            }
        }
        return bean;
    }

    /** One that has them only in Monos has always started, and may be meant for a service that sends stored Results. */
    private void check(Class<?> type, String beanName) {
        List<Method> methods = Boundaries.exchanges(type);
        if (methods.isEmpty()) {
            return;
        }
        boolean isReactive = methods.stream().allMatch(method -> Carriers.isLazy(method.getReturnType()));
        List<Misuse> misuse = List.of(new Misuse(
                "The HTTP client '" + beanName + "' of " + type.getName()
                        + " returns Results, but was built without Risky.",
                "Build it with " + (isReactive ? "RiskyWebClients" : "RiskyClients") + ".create(" + type.getSimpleName()
                        + ".class, " + (isReactive ? "webClient" : "restClient") + "), or in an HTTP service group."));
        if (!isReactive) {
            throw new MisuseException(misuse);
        }
        shortfalls.report(misuse);
    }

    private static boolean isSpringsClient(Advised proxy) {
        return Arrays.stream(proxy.getAdvisors())
                .anyMatch(
                        advisor -> advisor.getAdvice().getClass().getEnclosingClass() == HttpServiceProxyFactory.class);
    }
}
