package dev.risky.spring.plan;

import dev.risky.annotation.RiskyFacade;
import dev.risky.spring.Hierarchy;
import dev.risky.spring.problem.FromVariant;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.aot.hint.BindingReflectionHintsRegistrar;
import org.springframework.aot.hint.ExecutableMode;
import org.springframework.aot.hint.MemberCategory;
import org.springframework.aot.hint.ReflectionHints;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotContribution;
import org.springframework.beans.factory.aot.BeanFactoryInitializationAotProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Tells ahead-of-time processing what the method plans and the error catalogue reach by reflection. */
final class PlanHints implements BeanFactoryInitializationAotProcessor {
    private final BindingReflectionHintsRegistrar binding = new BindingReflectionHintsRegistrar();

    @Override
    public BeanFactoryInitializationAotContribution processAheadOfTime(ConfigurableListableBeanFactory beans) {
        List<Class<?>> beanClasses = Arrays.stream(beans.getBeanDefinitionNames())
                .<Class<?>>map(name -> beans.getType(name, false))
                .filter(Objects::nonNull)
                .<Class<?>>map(ClassUtils::getUserClass)
                .distinct()
                .toList();
        return (generation, code) ->
                beanClasses.forEach(beanClass -> register(generation.getRuntimeHints(), beanClass));
    }

    private void register(RuntimeHints hints, Class<?> beanClass) {
        for (Method method : Declarations.methods(
                beanClass,
                method -> Declarations.resultType(method, beanClass) != null || Declarations.isAnnotated(method))) {
            hints.reflection().registerMethod(method, ExecutableMode.INVOKE);
            ResolvableType result = Declarations.resultType(method, beanClass);
            if (result != null) {
                registerErrors(hints.reflection(), result.getGeneric(1).toClass());
                binding.registerReflectionHints(
                        hints.reflection(), result.getGeneric(0).getType());
            }
        }
        if (Boundaries.isBoundary(beanClass)) {
            hints.proxies().registerJdkProxy(AopProxyUtils.completeJdkProxyInterfaces(beanClass));
        }
        RiskyFacade facade = beanClass.getAnnotation(RiskyFacade.class);
        if (facade != null) {
            ReflectionUtils.doWithMethods(
                    facade.value(),
                    method -> hints.reflection().registerMethod(method, ExecutableMode.INVOKE),
                    ReflectionUtils.USER_DECLARED_METHODS);
        }
    }

    private void registerErrors(ReflectionHints hints, Class<?> errorType) {
        Hierarchy.of(errorType).forEach(error -> registerError(hints, error));
        FromVariant.in(errorType)
                .forEach(wrapper -> registerErrors(hints, wrapper.wrapped().toClass()));
    }

    private void registerError(ReflectionHints hints, Class<?> error) {
        binding.registerReflectionHints(hints, error);
        hints.registerType(error, MemberCategory.INVOKE_DECLARED_CONSTRUCTORS, MemberCategory.INVOKE_PUBLIC_METHODS);
        Hierarchy.constants(error).forEach(constant -> hints.registerField(Hierarchy.fieldOf(constant)));
    }
}
