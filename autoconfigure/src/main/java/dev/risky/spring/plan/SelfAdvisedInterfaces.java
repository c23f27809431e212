package dev.risky.spring.plan;

import dev.risky.annotation.RiskyFacade;
import dev.risky.spring.Internal;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;

/**
 * Recognises facades and HTTP interfaces, whose proxies advise themselves. Each of their methods that returns a Result
 * is implicitly {@code @Risky}. The interface's own proxy does that work, so it also happens for a client that is not a
 * bean, and for the calls that a default method makes.
 */
@Internal
public final class SelfAdvisedInterfaces {
    private static final String HTTP_EXCHANGE = "org.springframework.web.service.annotation.HttpExchange";

    private static final ClassValue<Boolean> IS_SELF_ADVISED = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return type.isAnnotationPresent(RiskyFacade.class)
                    || !exchanges(type).isEmpty();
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

    static boolean isSelfAdvised(Class<?> type) {
        return type.isInterface() && IS_SELF_ADVISED.get(type);
    }

    /** Returns whether a bean of this class advises itself, so that an outer proxy must not advise it again. */
    static boolean isSelfAdvisedProxy(Class<?> beanClass) {
        return Proxy.isProxyClass(beanClass)
                && Arrays.stream(beanClass.getInterfaces()).anyMatch(SelfAdvisedInterfaces::isSelfAdvised);
    }
}
