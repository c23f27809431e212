package dev.risky.spring.aop;

import static java.util.Objects.requireNonNullElse;

import dev.risky.annotation.Risky;
import java.lang.reflect.Method;
import java.util.List;
import org.springframework.aop.Advisor;
import org.springframework.aop.aspectj.AspectJAroundAdvice;
import org.springframework.aop.framework.Advised;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.util.ClassUtils;

/** Edits the {@link AdviceChain} of each proxy. It has no order, so it runs after all that make proxies. */
final class AdviceChainPostProcessor implements SmartInstantiationAwareBeanPostProcessor {

    /** Spring Framework 7 puts these outermost, where they would only ever see the Err, and never the exception. */
    private static final String RESILIENCE_PACKAGE = "org.springframework.resilience.";

    private final MethodPlans plans;
    private final List<AdviceChain.Editor> editors;

    AdviceChainPostProcessor(MethodPlans plans, List<AdviceChain.Editor> editors) {
        this.plans = plans;
        this.editors = editors;
    }

    /** In a circular reference the proxy is made early, and is not shown again after initialisation. */
    @Override
    public Object getEarlyBeanReference(Object bean, String beanName) {
        return postProcessAfterInitialization(bean, beanName);
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String beanName) {
        for (Object layer = bean; layer instanceof Advised proxy; layer = AopProxyUtils.getSingletonTarget(layer)) {
            // A repository's methods are on its proxy's interfaces, and not on its target.
            Class<?> targetClass = requireNonNullElse(proxy.getTargetClass(), layer.getClass());
            boolean onInterfaces = plans.candidates(targetClass).isEmpty() && AopUtils.isJdkDynamicProxy(layer);
            AdviceChain chain = new AdviceChain(
                    proxy, onInterfaces ? layer.getClass() : ClassUtils.getUserClass(targetClass), plans);
            if (!chain.resultMethods().isEmpty() && !chain.isEdited()) {
                edit(chain);
            }
        }
        return bean;
    }

    private void edit(AdviceChain chain) {
        chain.moveInside(
                advisor -> advisor.getAdvice().getClass().getName().startsWith(RESILIENCE_PACKAGE),
                AdviceChainPostProcessor::isOurs);
        editors.forEach(editor -> editor.edit(chain));
        if (!chain.advisors(AdviceChainPostProcessor::isOurs).isEmpty()) {
            chain.replace(
                    AdviceChainPostProcessor::isOurAspect,
                    advice -> new SinglePassAdvice((AspectJAroundAdvice) advice));
            chain.end((invoked, targetClass) -> {
                Class<?> beanClass = ClassUtils.getUserClass(targetClass);
                Method method = Declarations.specific(invoked, beanClass);
                return Declarations.find(Risky.class, method, beanClass).isPresent() || Declarations.isTapped(method);
            });
        }
    }

    private static boolean isOurAspect(Advisor advisor) {
        Class<?> owner = advisor.getAdvice() instanceof AspectJAroundAdvice advice
                ? advice.getAspectJAdviceMethod().getDeclaringClass()
                : null;
        return owner == RiskyAspect.class || owner == TapAspect.class;
    }

    private static boolean isOurs(Advisor advisor) {
        return isOurAspect(advisor) || advisor instanceof IndirectAdvisor;
    }
}
