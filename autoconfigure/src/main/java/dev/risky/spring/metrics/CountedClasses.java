package dev.risky.spring.metrics;

import dev.risky.spring.Names;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.plan.SelfAdvisedInterfaces;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Predicts from the bean definitions which classes will have meters, without creating any bean. */
final class CountedClasses {

    private final ConfigurableListableBeanFactory beans;
    private volatile @Nullable Map<String, List<Class<?>>> bySimpleName;

    CountedClasses(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
    }

    Stream<Class<?>> named(String simpleName) {
        // Hold no lock here: the bean factory takes its own lock, and two locks could deadlock.
        Map<String, List<Class<?>>> known = bySimpleName;
        if (known == null) {
            bySimpleName = known = Stream.of(beans.getBeanDefinitionNames())
                    .filter(name -> !beans.getBeanDefinition(name).isAbstract())
                    .<Class<?>>map(name -> beans.getType(name, false))
                    .filter(Objects::nonNull)
                    .<Class<?>>map(ClassUtils::getUserClass)
                    .filter(type -> type.isInterface() || MethodDeclarations.mayBeAnnotated(type))
                    .collect(Collectors.groupingBy(Names::of));
        }
        return known.getOrDefault(simpleName, List.of()).stream().filter(CountedClasses::isCounted);
    }

    private static boolean isCounted(Class<?> type) {
        if (type.isInterface()) {
            return SelfAdvisedInterfaces.isSelfAdvised(type);
        }
        return !Modifier.isAbstract(type.getModifiers())
                && !Proxy.isProxyClass(type)
                && MethodDeclarations.namingResults(type).stream()
                        .anyMatch(method ->
                                MethodDeclarations.isRisky(method, type) || MethodDeclarations.isTapped(method, type));
    }
}
