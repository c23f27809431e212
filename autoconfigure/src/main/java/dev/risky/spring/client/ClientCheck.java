package dev.risky.spring.client;

import dev.risky.spring.MisuseException;
import dev.risky.spring.aop.BoundaryAdvice;
import dev.risky.spring.plan.Boundaries;
import java.util.Arrays;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.web.service.invoker.HttpServiceProxyFactory;

/** Refuses an HTTP interface that returns Results but was built without Risky: it would read each body as a stored Result. */
final class ClientCheck implements BeanPostProcessor {
    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof Advised proxy && isSpringsClient(proxy) && !BoundaryAdvice.isOn(proxy)) {
            for (Class<?> type : proxy.getProxiedInterfaces()) {
                if (!Boundaries.exchanges(type).isEmpty()) {
                    throw new MisuseException(
                            "The HTTP client '" + beanName + "' of " + type.getName()
                                    + " returns Results, but was built without Risky.",
                            "Build it with RiskyClients.create(" + type.getSimpleName()
                                    + ".class, restClient), or in an HTTP service group that uses RestClient.");
                }
            }
        }
        return bean;
    }

    private static boolean isSpringsClient(Advised proxy) {
        return Arrays.stream(proxy.getAdvisors())
                .anyMatch(
                        advisor -> advisor.getAdvice().getClass().getEnclosingClass() == HttpServiceProxyFactory.class);
    }
}
