package dev.risky.spring.aop;

import dev.risky.spring.Internal;
import dev.risky.spring.compat.ForeignMember;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.Advisor;
import org.springframework.aop.SpringProxy;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AdvisedSupport;
import org.springframework.aop.framework.AdvisorChainFactory;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.interceptor.ExposeInvocationInterceptor;
import org.springframework.cglib.proxy.Callback;
import org.springframework.cglib.proxy.Factory;

/**
 * Gives access to the configuration of Spring's proxies. The chain factory is a public setting of
 * {@link AdvisedSupport}, but a finished proxy does not expose that object, so this class reads the private field that
 * refers to it.
 */
@Internal
public final class ProxyLayers {

    /** One proxy of a bean, with its configuration. */
    public record Layer(Object proxy, AdvisedSupport config) {

        public List<Advisor> advisors() {
            return List.of(config.getAdvisors());
        }

        /** Makes the factory build each method's chain, even on a frozen proxy. */
        void setChainFactory(AdvisorChainFactory factory) {
            change(() -> {
                config.setAdvisorChainFactory(factory);
                // AdvisedSupport.setAdvisorChainFactory does not clear the cached chains, but a change of advisors
                // does.
                config.addAdvisor(0, ExposeInvocationInterceptor.ADVISOR);
                config.removeAdvisor(0);
            });
        }

        /** Changes the configuration, even on a frozen proxy. */
        public void change(Runnable edit) {
            boolean frozen = config.isFrozen();
            config.setFrozen(false);
            edit.run();
            config.setFrozen(frozen);
            if (frozen && proxy instanceof Factory subclass) {
                ForeignMember.CGLIB_FIXED_CHAIN.require();
                Callback[] callbacks = subclass.getCallbacks();
                for (int i = 0; i < callbacks.length; i++) {
                    if (ForeignMember.CGLIB_FIXED_CHAIN.isOwner(callbacks[i])) {
                        subclass.setCallback(i, callbacks[0]);
                    }
                }
            }
        }
    }

    private ProxyLayers() {}

    /** Returns the proxies around a bean, from outermost to innermost. */
    public static List<Layer> around(Object bean) {
        List<Layer> layers = new ArrayList<>();
        for (Object next = bean; next instanceof SpringProxy; ) {
            AdvisedSupport config = configOf(next);
            if (config == null) {
                break;
            }
            layers.add(new Layer(next, config));
            next = AopProxyUtils.getSingletonTarget(config);
        }
        return layers;
    }

    /** Returns the object behind this proxy and any inner proxies, or null if the target is not a singleton. */
    static @Nullable Object targetOf(Advised proxy) {
        Object next = AopProxyUtils.getSingletonTarget(proxy);
        AdvisedSupport inner = next instanceof SpringProxy ? configOf(next) : null;
        return inner == null ? next : targetOf(inner);
    }

    /**
     * Returns the proxy's configuration, or null for an object that only implements a proxy's interfaces, such as a
     * mock.
     */
    private static @Nullable AdvisedSupport configOf(Object proxy) {
        Object holder = proxy instanceof Factory subclass
                ? subclass.getCallback(0)
                : Proxy.isProxyClass(proxy.getClass()) ? Proxy.getInvocationHandler(proxy) : null;
        ForeignMember config =
                proxy instanceof Factory ? ForeignMember.CGLIB_PROXY_CONFIG : ForeignMember.JDK_PROXY_CONFIG;
        config.require();
        if (holder == null || !holder.getClass().getName().startsWith("org.springframework.aop.")) {
            return null;
        }
        if (!config.isOwner(holder)) {
            throw config.missing();
        }
        return (AdvisedSupport) config.get(holder);
    }
}
