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
 * All that Risky knows of the inside of Spring's proxies. A proxy's chain factory is a public setting, but a finished
 * proxy does not hand out the object that has it: so this reads the one field that refers to it.
 */
@Internal
public final class Proxies {

    /** One proxy of a bean, with its configuration. */
    public record Layer(Object proxy, AdvisedSupport config) {

        public List<Advisor> advisors() {
            return List.of(config.getAdvisors());
        }

        /** From now on the factory makes each method's chain, on a frozen proxy too. */
        void use(AdvisorChainFactory factory) {
            change(() -> {
                config.setAdvisorChainFactory(factory);
                // Only a change of advice makes Spring forget the chains that it has.
                config.addAdvisor(0, ExposeInvocationInterceptor.ADVISOR);
                config.removeAdvisor(0);
            });
        }

        /** Changes the configuration, on a frozen proxy too. */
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

    private Proxies() {}

    /** The proxies around a bean, from the outside in. */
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

    /** The object behind this proxy and any further in; null if it is not always the same. */
    static @Nullable Object targetOf(Advised proxy) {
        Object next = AopProxyUtils.getSingletonTarget(proxy);
        AdvisedSupport inner = next instanceof SpringProxy ? configOf(next) : null;
        return inner == null ? next : targetOf(inner);
    }

    /** Null for an object that only implements a proxy's interfaces, such as a mock. */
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
