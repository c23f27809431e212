package dev.risky.spring.client;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.aop.SelfAdvisingMethodInterceptor;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.plan.SelfAdvisedInterfaces;
import dev.risky.spring.returns.ResultWrappers;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import org.springframework.aop.Advisor;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.config.BeanPostProcessor;

/**
 * Refuses the client of an HTTP interface that returns Results but was built without Risky. Such a client would try to
 * read each body as a stored Result.
 */
record ClientValidatingBeanPostProcessor(UnsupportedUsageReporter reporter) implements BeanPostProcessor {

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (bean instanceof Advised proxy && !SelfAdvisingMethodInterceptor.isOn(proxy)) {
            for (Class<?> type : proxy.getProxiedInterfaces()) {
                List<Method> methods = SelfAdvisedInterfaces.exchanges(type);
                if (!methods.isEmpty() && isHttpServiceClient(proxy)) {
                    refuse(type, methods, beanName);
                }
            }
        }
        return bean;
    }

    private void refuse(Class<?> type, List<Method> methods, String beanName) {
        boolean isReactive = methods.stream().allMatch(method -> ResultWrappers.isLazy(method.getReturnType()));
        Misuse misuse = new Misuse(
                "The HTTP client '" + beanName + "' of " + type.getName()
                        + " returns Results, but was built without Risky.",
                "Build it with " + (isReactive ? "RiskyWebClients" : "RiskyClients") + ".create(" + type.getSimpleName()
                        + ".class, " + (isReactive ? "webClient" : "restClient") + "), or in an HTTP service group.");
        reporter.refuseAll(methods.stream()
                .map(method -> UnsupportedUsage.at(type, method.getName(), misuse))
                .toList());
    }

    private static boolean isHttpServiceClient(Advised proxy) {
        Class<?> interceptor = ForeignMember.HTTP_SERVICE_INTERCEPTOR.type();
        return Arrays.stream(proxy.getAdvisors()).map(Advisor::getAdvice).anyMatch(interceptor::isInstance);
    }
}
