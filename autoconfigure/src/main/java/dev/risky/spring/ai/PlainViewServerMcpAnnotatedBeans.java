package dev.risky.spring.ai;

import dev.risky.spring.entry.EntryMethodInvoker.Audience;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.entry.PlainView;
import dev.risky.spring.plan.MethodDeclarations;
import java.lang.annotation.Annotation;
import java.lang.reflect.Proxy;
import java.util.List;
import org.springframework.ai.mcp.server.common.autoconfigure.annotations.McpServerAnnotationScannerAutoConfiguration.ServerMcpAnnotatedBeans;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.BeanFactory;

/**
 * The registry from which Spring AI takes the beans of its MCP server. It gives the plain view of each. That includes a bean
 * without Results, since Spring AI would send a client the root cause of what {@code unwrap()} throws.
 */
final class PlainViewServerMcpAnnotatedBeans extends ServerMcpAnnotatedBeans {

    private final BeanFactory beans;

    PlainViewServerMcpAnnotatedBeans(BeanFactory beans) {
        this.beans = beans;
    }

    @Override
    public List<Object> getBeansByAnnotation(Class<? extends Annotation> annotation) {
        return super.getBeansByAnnotation(annotation).stream()
                .map(bean -> viewOf(bean, annotation))
                .toList();
    }

    private Object viewOf(Object bean, Class<? extends Annotation> annotation) {
        Class<?> beanClass = AopUtils.getTargetClass(bean);
        // Spring AI publishes no method of a bean that is only a JDK proxy, but it would publish those of the view.
        if (Proxy.isProxyClass(beanClass)) {
            return bean;
        }
        PlainView view = PlainView.of(bean, "mcp", Audience.CLIENT, EntryMethodInvokerRegistry.in(beans));
        MethodDeclarations.methods(beanClass, method -> method.isAnnotationPresent(annotation))
                .forEach(view::methodFor);
        return view.object();
    }
}
