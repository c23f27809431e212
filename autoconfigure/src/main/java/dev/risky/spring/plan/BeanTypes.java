package dev.risky.spring.plan;

import static java.util.Objects.requireNonNullElse;

import dev.risky.spring.Internal;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.function.SingletonSupplier;

/** Learns about beans without creating them. */
@Internal
public final class BeanTypes {

    private BeanTypes() {}

    /** The bean's view of a generic interface. A lambda's class has lost the arguments; its definition has them. */
    public static ResolvableType as(Class<?> generic, String name, ConfigurableListableBeanFactory beans) {
        ResolvableType declared = beans.containsBeanDefinition(name)
                ? beans.getMergedBeanDefinition(name).getResolvableType().as(generic)
                : ResolvableType.NONE;
        return declared.resolve() != null && !declared.hasUnresolvableGenerics()
                ? declared
                : ResolvableType.forClass(generic, requireNonNullElse(beans.getType(name), generic));
    }

    @SuppressWarnings("unchecked") // Callers have checked the bean's type arguments.
    static <T> Supplier<T> lazily(String name, ConfigurableListableBeanFactory beans) {
        return SingletonSupplier.of(() -> (T) beans.getBean(name));
    }
}
