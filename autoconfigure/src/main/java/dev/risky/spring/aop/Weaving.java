package dev.risky.spring.aop;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.MethodPlans;
import dev.risky.spring.plan.ReturnShape;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Reports the methods whose transaction or cache is woven in by {@code mode = ASPECTJ}, where no guard can reach. */
final class Weaving {

    private static final String CACHE = "org.springframework.cache.annotation.";

    private Weaving() {}

    static void check(MethodPlans plans) {
        ConfigurableListableBeanFactory beans = plans.beans();
        List<String> woven = new ArrayList<>();
        if (beans.containsBeanDefinition("org.springframework.transaction.config.internalTransactionAspect")) {
            woven.addAll(List.of(
                    "org.springframework.transaction.annotation.Transactional", "jakarta.transaction.Transactional"));
        }
        if (beans.containsBeanDefinition("org.springframework.cache.config.internalCacheAspect")) {
            woven.addAll(List.of(CACHE + "Cacheable", CACHE + "CachePut", CACHE + "CacheEvict", CACHE + "Caching"));
        }
        if (woven.isEmpty()) {
            return;
        }
        List<Misuse> found = new ArrayList<>();
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> type = beans.getBeanDefinition(name).isAbstract() ? null : beans.getType(name, false);
            Class<?> beanClass = type == null ? Object.class : ClassUtils.getUserClass(type);
            for (Method method : Declarations.methods(beanClass, method -> isMissed(method, beanClass, woven))) {
                found.add(new Misuse(
                        Names.of(beanClass, method)
                                + ": with mode = ASPECTJ no proxy advises it, so its Err is committed and cached like an Ok.",
                        "Use the default proxy mode; or let the method throw, and convert in its caller."));
            }
        }
        plans.shortfalls().report(found);
    }

    private static boolean isMissed(Method method, Class<?> beanClass, List<String> woven) {
        ReturnShape shape = ReturnShape.of(method, beanClass);
        return shape != null
                && shape.resultType() != null
                && woven.stream().anyMatch(annotation -> Declarations.isCovered(method, beanClass, annotation));
    }
}
