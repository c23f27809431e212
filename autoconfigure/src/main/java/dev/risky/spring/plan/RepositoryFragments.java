package dev.risky.spring.plan;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Finds the class that implements a Spring Data repository's fragment method, so that the class's annotations apply to
 * the whole call.
 */
final class RepositoryFragments {

    private static final String REPOSITORY = "org.springframework.data.repository.Repository";

    private RepositoryFragments() {}

    /**
     * Follows Spring Data's naming rule: the name of the fragment interface or the repository interface, followed by
     * {@code Impl}.
     */
    static @Nullable Class<?> implementing(Method method, Class<?> beanClass, ConfigurableListableBeanFactory beans) {
        if (!Proxy.isProxyClass(beanClass) || !isRepository(beanClass) || isRepository(method.getDeclaringClass())) {
            return null;
        }
        return Arrays.stream(beans.getBeanNamesForType(method.getDeclaringClass(), true, false))
                .<Class<?>>map(name -> AutoProxyUtils.determineTargetClass(beans, name))
                .filter(Objects::nonNull)
                .<Class<?>>map(ClassUtils::getUserClass)
                .filter(found -> Stream.concat(
                                Stream.of(method.getDeclaringClass()), Arrays.stream(beanClass.getInterfaces()))
                        .anyMatch(type -> found.getSimpleName().equals(type.getSimpleName() + "Impl")))
                .findFirst()
                .orElse(null);
    }

    private static boolean isRepository(Class<?> type) {
        return type.getName().equals(REPOSITORY)
                || Arrays.stream(type.getInterfaces()).anyMatch(RepositoryFragments::isRepository);
    }
}
