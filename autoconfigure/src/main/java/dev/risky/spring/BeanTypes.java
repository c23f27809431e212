package dev.risky.spring;

import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Finds the types of beans without creating the beans. */
@Internal
public final class BeanTypes {

    private BeanTypes() {}

    /**
     * Returns the classes of the lazy and scoped beans. Interfaces and abstract classes are left out, because they say
     * too little about the bean.
     */
    public static List<Class<?>> notYetCreated(ConfigurableListableBeanFactory beans) {
        List<Class<?>> classes = new ArrayList<>();
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> type = beans.containsSingleton(name)
                            || beans.getBeanDefinition(name).isAbstract()
                    ? null
                    : beans.getType(name, false);
            if (type != null && !Modifier.isAbstract(type.getModifiers())) {
                classes.add(ClassUtils.getUserClass(type));
            }
        }
        return classes;
    }

    /**
     * Resolves the bean's type arguments for a generic interface. The bean definition is read first, because a lambda's
     * class does not keep its type arguments.
     */
    public static ResolvableType as(Class<?> generic, String name, ConfigurableListableBeanFactory beans) {
        ResolvableType declared = beans.containsBeanDefinition(name)
                ? beans.getMergedBeanDefinition(name).getResolvableType().as(generic)
                : ResolvableType.NONE;
        return declared.resolve() != null && !declared.hasUnresolvableGenerics()
                ? declared
                : ResolvableType.forClass(generic, requireNonNullElse(beans.getType(name), generic));
    }

    @SuppressWarnings("unchecked") // Callers have checked the bean's type arguments.
    public static <T> Supplier<T> lazily(String name, ConfigurableListableBeanFactory beans) {
        return SingletonSupplier.of(() -> (T) beans.getBean(name));
    }
}
