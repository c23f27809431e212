package dev.risky.spring.aop;

import dev.risky.spring.BeanTypes;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.aop.Advisor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;

/** Asks each {@link ResultAdviceAdapter} to check the methods that its library's advice applies to. */
final class AdviceValidator {

    private final AdvisorChainBeanPostProcessor postProcessor;
    private final Map<Class<?>, List<Method>> methodsByClass = new ConcurrentHashMap<>();

    AdviceValidator(AdvisorChainBeanPostProcessor postProcessor) {
        this.postProcessor = postProcessor;
    }

    /** Validates the class, and returns whether it has both advice to adapt and a method that may return a Result. */
    boolean validate(Class<?> beanClass, List<Advisor> advisors) {
        boolean needsAdapter = false;
        for (Advisor advisor : advisors) {
            ResultAdviceAdapter adapter = postProcessor.adapterOf(advisor);
            if (adapter == null) {
                continue;
            }
            for (Method method : methodsOf(beanClass)) {
                needsAdapter = true;
                AdvisedMethod advised = new AdvisedMethod(
                        method, beanClass, postProcessor.plans().reporter());
                ReturnShape shape = advised.shape();
                if ((shape == null || shape.resultType() != null)
                        && AdvisorChainBuilder.applies(advisor, method, beanClass)) {
                    adapter.validate(advisor.getAdvice(), advised);
                }
            }
        }
        return needsAdapter;
    }

    /**
     * Validates lazy and scoped beans. Such a bean has no proxy yet, so its class is checked against the advisors that
     * are beans.
     */
    void validateLazyBeans(ConfigurableListableBeanFactory beans) {
        List<Advisor> advisors = new ArrayList<>();
        for (String name : beans.getBeanNamesForType(Advisor.class, false, false)) {
            if (beans.getSingleton(name) instanceof Advisor advisor && postProcessor.adapterOf(advisor) != null) {
                advisors.add(advisor);
            }
        }
        if (!advisors.isEmpty()) {
            BeanTypes.notYetCreated(beans).forEach(beanClass -> validate(beanClass, advisors));
        }
    }

    private List<Method> methodsOf(Class<?> beanClass) {
        return methodsByClass.computeIfAbsent(
                beanClass,
                type -> MethodDeclarations.methods(
                        type,
                        method -> MethodDeclarations.isReachable(method)
                                && (ReturnShape.of(method, type) != null || ReturnShape.hidesResult(method, type))));
    }
}
