package dev.risky.spring.plan;

import dev.risky.Result;
import dev.risky.annotation.RiskyFacade;
import dev.risky.spring.Internal;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import org.springframework.core.annotation.MergedAnnotations;

/**
 * Recognises facades, HTTP interfaces and Feign clients, whose proxies advise themselves. Each of their methods that returns a Result
 * is implicitly {@code @Risky}. The interface's own proxy does that work, so it also happens for a client that is not a
 * bean, and for the calls that a default method makes.
 */
@Internal
public final class SelfAdvisedInterfaces {
    private static final String HTTP_EXCHANGE = "org.springframework.web.service.annotation.HttpExchange";
    private static final String FEIGN_CLIENT = "org.springframework.cloud.openfeign.FeignClient";

    private static final ClassValue<AtomicBoolean> IS_SELF_ADVISED = new ClassValue<>() {
        @Override
        protected AtomicBoolean computeValue(Class<?> type) {
            return new AtomicBoolean(type.isAnnotationPresent(RiskyFacade.class)
                    || !exchanges(type).isEmpty()
                    || (isFeignClient(type)
                            && Arrays.stream(type.getMethods())
                                    .anyMatch(method -> method.getReturnType() == Result.class)));
        }
    };

    private SelfAdvisedInterfaces() {}

    /** Returns the interface's HTTP exchange methods that return a Result, directly or asynchronously. */
    public static List<Method> exchanges(Class<?> type) {
        return Arrays.stream(type.getMethods())
                .filter(method -> MethodDeclarations.returnsBareResult(method, type)
                        && MethodDeclarations.annotations(method).isPresent(HTTP_EXCHANGE))
                .toList();
    }

    public static boolean isFeignClient(Class<?> type) {
        return type.isInterface() && MergedAnnotations.from(type).isPresent(FEIGN_CLIENT);
    }

    /** Adds an interface that no annotation marks, such as that of a Feign client which is built by hand. */
    public static void add(Class<?> type) {
        IS_SELF_ADVISED.get(type).set(true);
    }

    public static boolean isSelfAdvised(Class<?> type) {
        return type.isInterface() && IS_SELF_ADVISED.get(type).get();
    }

    /** Returns whether a bean of this class advises itself, so that an outer proxy must not advise it again. */
    static boolean isSelfAdvisedProxy(Class<?> beanClass) {
        return Proxy.isProxyClass(beanClass)
                && Arrays.stream(beanClass.getInterfaces()).anyMatch(SelfAdvisedInterfaces::isSelfAdvised);
    }
}
