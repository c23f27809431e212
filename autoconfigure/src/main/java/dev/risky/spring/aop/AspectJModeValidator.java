package dev.risky.spring.aop;

import dev.risky.annotation.CommitOnErr;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ClassUtils;

/**
 * Refuses to start if a method that returns a Result has its transaction or cache woven in by {@code mode = ASPECTJ}.
 * Woven advice is not on a proxy, so no adapter can replace it.
 */
final class AspectJModeValidator {

    private static final String CACHE = "org.springframework.cache.annotation.";

    private static final String TRANSACTIONAL = "org.springframework.transaction.annotation.Transactional";
    private static final Misuse WOVEN = new Misuse(
            "with mode = ASPECTJ no proxy advises it, so its Err is committed and cached like an Ok.",
            "Use the default proxy mode; or let the method throw, and convert in its caller.");

    private AspectJModeValidator() {}

    static void check(MethodPlanRegistry plans) {
        ConfigurableListableBeanFactory beans = plans.beans();
        List<String> woven = new ArrayList<>();
        if (beans.containsBeanDefinition("org.springframework.transaction.config.internalTransactionAspect")) {
            woven.addAll(List.of(TRANSACTIONAL, "jakarta.transaction.Transactional"));
        }
        if (beans.containsBeanDefinition("org.springframework.cache.config.internalCacheAspect")) {
            woven.addAll(List.of(CACHE + "Cacheable", CACHE + "CachePut", CACHE + "CacheEvict", CACHE + "Caching"));
        }
        if (woven.isEmpty()) {
            return;
        }
        List<String> annotations = woven.stream().map(ClassUtils::getShortName).toList();
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> type = beans.getBeanDefinition(name).isAbstract() ? null : beans.getType(name, false);
            Class<?> beanClass = type == null ? Object.class : ClassUtils.getUserClass(type);
            for (Method method :
                    MethodDeclarations.methods(beanClass, method -> isWovenWithResult(method, beanClass, woven))) {
                plans.reporter().refuse(UnsupportedUsage.of(beanClass, method, WOVEN, annotations));
            }
        }
    }

    private static boolean isWovenWithResult(Method method, Class<?> beanClass, List<String> woven) {
        ReturnShape shape = ReturnShape.of(method, beanClass);
        return shape != null
                && shape.resultType() != null
                && woven.stream()
                        .anyMatch(annotation -> MethodDeclarations.isCovered(method, beanClass, annotation)
                                && !(annotation.equals(TRANSACTIONAL) && mayCommit(method, beanClass)));
    }

    /**
     * Returns whether committing after an Err is harmless, because the transaction is read-only or the method has
     * {@code @CommitOnErr}.
     */
    private static boolean mayCommit(Method method, Class<?> beanClass) {
        return MethodDeclarations.covering(method, beanClass, TRANSACTIONAL).getBoolean("readOnly")
                || MethodDeclarations.isCovered(method, beanClass, CommitOnErr.class.getName());
    }
}
