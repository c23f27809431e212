package dev.risky.spring.plan;

import dev.risky.Result;
import dev.risky.annotation.RiskyFacade;
import dev.risky.spring.Names;
import dev.risky.spring.TypeHierarchy;
import dev.risky.spring.problem.FromVariant;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.TypeVariable;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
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

/** Registers runtime hints for everything that the method plans and the error catalogue reach by reflection. */
final class MethodPlanAotProcessor implements BeanFactoryInitializationAotProcessor {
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
        Set<Class<?>> seen = new HashSet<>();
        for (Method method : MethodDeclarations.methods(beanClass, method -> !isLibrary(method.getDeclaringClass()))) {
            if (MethodDeclarations.resultType(method, beanClass) != null || MethodDeclarations.isAnnotated(method)) {
                hints.reflection().registerMethod(method, ExecutableMode.INVOKE);
            }
            registerResultsIn(hints.reflection(), ReturnShape.returnType(method, beanClass), seen);
        }
        if (SelfAdvisedInterfaces.isSelfAdvised(beanClass)) {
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

    /**
     * Searches the whole return type, because a Result may be in a wrapper, in a list, or in a property of a response
     * body.
     */
    private void registerResultsIn(ReflectionHints hints, ResolvableType type, Set<Class<?>> seen) {
        Class<?> raw = type.toClass();
        if (raw == Result.class) {
            registerErrors(hints, type.getGeneric(1));
            binding.registerReflectionHints(hints, type.getGeneric(0).getType());
        }
        if (type.isArray()) {
            registerResultsIn(hints, type.getComponentType(), seen);
        }
        // A type variable may be bounded by its own class, which would recurse forever.
        if (type.getType() instanceof ParameterizedType) {
            Stream.of(type.getGenerics())
                    .filter(argument -> !(argument.getType() instanceof TypeVariable<?>) || !argument.hasGenerics())
                    .forEach(argument -> registerResultsIn(hints, argument, seen));
        }
        if (!isLibrary(raw) && seen.add(raw)) {
            MethodDeclarations.methods(raw, getter -> getter.getParameterCount() == 0)
                    .forEach(getter -> registerResultsIn(hints, ReturnShape.returnType(getter, raw), seen));
        }
    }

    private static boolean isLibrary(Class<?> type) {
        return type.getName().startsWith("java.") || Names.isOfSpring(type.getName());
    }

    private void registerErrors(ReflectionHints hints, ResolvableType errorType) {
        Class<?> raw = errorType.toClass();
        if (Collection.class.isAssignableFrom(raw) && errorType.hasGenerics()) {
            registerErrors(hints, errorType.asCollection().getGeneric(0));
            return;
        }
        TypeHierarchy.of(raw).forEach(error -> registerError(hints, error));
        FromVariant.in(raw).forEach(wrapper -> registerErrors(hints, wrapper.wrapped()));
    }

    private void registerError(ReflectionHints hints, Class<?> error) {
        binding.registerReflectionHints(hints, error);
        hints.registerType(error, MemberCategory.INVOKE_DECLARED_CONSTRUCTORS, MemberCategory.INVOKE_PUBLIC_METHODS);
        TypeHierarchy.constants(error).forEach(constant -> hints.registerField(TypeHierarchy.fieldOf(constant)));
    }
}
