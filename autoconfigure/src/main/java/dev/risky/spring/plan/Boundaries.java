package dev.risky.spring.plan;

import dev.risky.annotation.RiskyFacade;
import dev.risky.spring.Internal;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.List;

/**
 * Facades and HTTP interfaces. Each of their methods that returns a Result is {@code @Risky}, and their own proxy does
 * that work: so it is done for a client that is no bean too, and for the calls that a default method makes.
 */
@Internal
public final class Boundaries {
    private static final String HTTP_EXCHANGE = "org.springframework.web.service.annotation.HttpExchange";

    private static final ClassValue<Boolean> IS_BOUNDARY = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return type.isAnnotationPresent(RiskyFacade.class)
                    || !exchanges(type).isEmpty();
        }
    };

    private Boundaries() {}

    /** The HTTP methods of an interface that return a Result, now or in a stage. */
    public static List<Method> exchanges(Class<?> type) {
        return Arrays.stream(type.getMethods())
                .filter(method -> Declarations.returnsBareResult(method, type)
                        && Declarations.annotations(method).isPresent(HTTP_EXCHANGE))
                .toList();
    }

    static boolean isBoundary(Class<?> type) {
        return type.isInterface() && IS_BOUNDARY.get(type);
    }

    /** Whether a bean of this class advises itself, so that a proxy around it must not do so again. */
    static boolean isProxyOfOne(Class<?> beanClass) {
        return Proxy.isProxyClass(beanClass)
                && Arrays.stream(beanClass.getInterfaces()).anyMatch(Boundaries::isBoundary);
    }
}
