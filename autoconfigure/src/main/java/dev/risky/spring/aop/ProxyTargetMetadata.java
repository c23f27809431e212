package dev.risky.spring.aop;

import java.io.Serializable;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.framework.Advised;
import org.springframework.cglib.proxy.Factory;
import org.springframework.core.DecoratingProxy;
import org.springframework.util.ClassUtils;

/**
 * Describes the target behind all the proxies of a bean.
 *
 * @param target the class of the innermost proxy's target, if it has a target
 * @param proxy the class of the innermost proxy; a repository or a client declares its methods only in this proxy's
 *     interfaces
 */
record ProxyTargetMetadata(@Nullable Class<?> target, Class<?> proxy) implements Serializable {

    private static final Set<Class<?>> OF_EVERY_PROXY =
            Set.of(SpringProxy.class, Advised.class, DecoratingProxy.class, Factory.class);

    static ProxyTargetMetadata of(List<ProxyLayers.Layer> layers) {
        ProxyLayers.Layer innermost = layers.get(layers.size() - 1);
        return new ProxyTargetMetadata(
                innermost.config().getTargetClass(), innermost.proxy().getClass());
    }

    /** Returns the classes against which the annotations and generics of the bean's methods are resolved. */
    List<Class<?>> classes() {
        if (target == null) {
            return List.of(ClassUtils.getUserClass(proxy));
        }
        Class<?> targetClass = ClassUtils.getUserClass(target);
        if (Proxy.isProxyClass(proxy) && (isSpringData(targetClass) || isSpringData(targetClass.getSuperclass()))) {
            return List.of(targetClass, proxy);
        }
        List<Class<?>> classes = new ArrayList<>(List.of(targetClass));
        for (Class<?> introduced : proxy.getInterfaces()) {
            if (!introduced.isAssignableFrom(targetClass) && !OF_EVERY_PROXY.contains(introduced)) {
                classes.add(introduced);
            }
        }
        return classes;
    }

    /**
     * Returns the class against which one method's annotations and generics are resolved.
     *
     * @param next the class of the calling proxy's direct target, which may be another proxy
     */
    Class<?> classOf(Method invoked, @Nullable Class<?> next) {
        Class<?> targetClass = next == null || SpringProxy.class.isAssignableFrom(next) ? target : next;
        // Only a repository's own interface binds the type variables of Spring Data's methods.
        return targetClass != null
                        && invoked.getDeclaringClass().isAssignableFrom(targetClass)
                        && !isSpringData(invoked.getDeclaringClass())
                ? targetClass
                : proxy;
    }

    private static boolean isSpringData(@Nullable Class<?> type) {
        return type != null && type.getName().startsWith("org.springframework.data.");
    }
}
