package dev.risky.spring;

import static java.util.Objects.requireNonNullElse;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import org.springframework.aop.framework.autoproxy.AutoProxyUtils;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Finds beans by their class without creating them. */
@Internal
public final class BeanLookup {
    private BeanLookup() {}

    /**
     * Returns the names of the beans of a class, searching among the beans of a wider type. If exactly one is primary,
     * returns only that name. A JDK proxy is not an instance of its target's class, so the target class is checked too.
     */
    public static List<String> names(
            Class<?> type, Class<?> among, Predicate<String> wanted, ConfigurableListableBeanFactory beans) {
        List<String> names = Arrays.stream(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, among))
                .filter(name -> !ScopedProxyUtils.isScopedTarget(name))
                .filter(name -> beans.isTypeMatch(name, type)
                        || type.isAssignableFrom(
                                requireNonNullElse(AutoProxyUtils.determineTargetClass(beans, name), Object.class)))
                .filter(wanted)
                .toList();
        List<String> primary = names.stream()
                .filter(name -> beans.containsBeanDefinition(name)
                        && beans.getBeanDefinition(name).isPrimary())
                .toList();
        return primary.size() == 1 ? primary : names;
    }
}
