package dev.risky.spring.rsocket;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.plan.MethodDeclarations;
import java.lang.reflect.Method;
import java.util.Set;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.target.EmptyTargetSource;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.messaging.rsocket.service.RSocketExchange;

/** Refuses the client of an RSocket interface that returns a Result, since it would read each payload as a stored Result. */
record RSocketClientBeanPostProcessor(UnsupportedUsageReporter reporter) implements BeanPostProcessor {

    private static final Misuse MISUSE = new Misuse(
            "an @RSocketExchange client cannot read a payload or an error frame as a Result.",
            "Declare the plain type in the client's interface, and call it from a @Risky method.");

    /** A client that a {@code FactoryBean} makes reaches only this callback. */
    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        if (isProxyWithoutTarget(bean)) {
            for (Method method : MethodDeclarations.returningResults(bean.getClass())) {
                if (MethodDeclarations.annotations(method).isPresent(RSocketExchange.class)) {
                    reporter.refuse(
                            UnsupportedUsage.of(method.getDeclaringClass(), method, MISUSE, Set.of("RSocketExchange")));
                }
            }
        }
        return bean;
    }

    /** That is what {@code RSocketServiceProxyFactory} creates. Other advice may have put a second proxy around it. */
    private static boolean isProxyWithoutTarget(Object bean) {
        return bean instanceof Advised proxy
                && (proxy.getTargetSource() instanceof EmptyTargetSource
                        || (AopProxyUtils.getSingletonTarget(bean) instanceof Advised inner
                                && isProxyWithoutTarget(inner)));
    }
}
