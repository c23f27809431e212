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
 * What lies behind all the proxies of a bean.
 *
 * @param target the class of the innermost proxy's target, if it has one
 * @param proxy the class of the innermost proxy, whose interfaces are all that a repository or a client has
 */
record Behind(@Nullable Class<?> target, Class<?> proxy) implements Serializable {

    private static final Set<Class<?>> OF_EVERY_PROXY =
            Set.of(SpringProxy.class, Advised.class, DecoratingProxy.class, Factory.class);

    static Behind of(List<Proxies.Layer> layers) {
        Proxies.Layer innermost = layers.get(layers.size() - 1);
        return new Behind(innermost.config().getTargetClass(), innermost.proxy().getClass());
    }

    /** The classes that its methods are read in. */
    List<Class<?>> classes() {
        if (target == null) {
            return List.of(ClassUtils.getUserClass(proxy));
        }
        Class<?> own = ClassUtils.getUserClass(target);
        if (Proxy.isProxyClass(proxy) && (isSpringData(own) || isSpringData(own.getSuperclass()))) {
            return List.of(own, proxy);
        }
        List<Class<?>> classes = new ArrayList<>(List.of(own));
        for (Class<?> introduced : proxy.getInterfaces()) {
            if (!introduced.isAssignableFrom(own) && !OF_EVERY_PROXY.contains(introduced)) {
                classes.add(introduced);
            }
        }
        return classes;
    }

    /** The class that one method is read in, for a call whose next target is of this class. */
    Class<?> classOf(Method invoked, @Nullable Class<?> next) {
        Class<?> own = next == null || SpringProxy.class.isAssignableFrom(next) ? target : next;
        // Only a repository's own interface binds the type variables of Spring Data's methods.
        return own != null
                        && invoked.getDeclaringClass().isAssignableFrom(own)
                        && !isSpringData(invoked.getDeclaringClass())
                ? own
                : proxy;
    }

    private static boolean isSpringData(@Nullable Class<?> type) {
        return type != null && type.getName().startsWith("org.springframework.data.");
    }
}
