package dev.risky.spring.facade;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.aot.BeanRegistrationAotContribution;
import org.springframework.beans.factory.aot.BeanRegistrationAotProcessor;
import org.springframework.beans.factory.aot.BeanRegistrationCodeFragmentsDecorator;
import org.springframework.beans.factory.support.RegisteredBean;
import org.springframework.javapoet.ClassName;

/**
 * Generates a facade's ahead-of-time code in the facade's own package, so that the code can refer to an interface that
 * is not public.
 */
final class FacadeBeanRegistrationAotProcessor implements BeanRegistrationAotProcessor {
    @Override
    public @Nullable BeanRegistrationAotContribution processAheadOfTime(RegisteredBean bean) {
        if (!FacadeBeanDefinitionRegistrar.FACTORY.equals(
                bean.getMergedBeanDefinition().getFactoryBeanName())) {
            return null;
        }
        return BeanRegistrationAotContribution.withCustomCodeFragments(
                usual -> new BeanRegistrationCodeFragmentsDecorator(usual) {
                    @Override
                    public ClassName getTarget(RegisteredBean facade) {
                        return ClassName.get(facade.getBeanClass());
                    }
                });
    }
}
