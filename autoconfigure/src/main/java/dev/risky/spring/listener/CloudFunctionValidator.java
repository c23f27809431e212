package dev.risky.spring.listener;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.BeanTypes;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.PropertyLookup;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.ResolvableType;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** Finds a function bean whose Result Spring Cloud Function would pass on. One that nothing is bound to is left alone. */
final class CloudFunctionValidator {

    private static final String PACKAGE = "org/springframework/cloud/";

    private CloudFunctionValidator() {}

    static Optional<UnsupportedUsage> in(Object bean, String beanName, ConfigurableListableBeanFactory beans) {
        for (Class<?> function : List.of(Function.class, BiFunction.class, Supplier.class)) {
            ResolvableType output =
                    BeanTypes.as(function, beanName, beans).getGeneric(function.getTypeParameters().length - 1);
            if ((output.toClass() == Result.class || output.getGeneric(0).toClass() == Result.class)
                    && isBound(beanName, beans)) {
                Misuse misuse = new Misuse(
                                "Spring Cloud Function passes its Result on as a value, an Err too.",
                                ListenerMethods.UNWRAP)
                        .in("The bean '" + beanName + "'");
                // A lambda's class has no name that could be written down, so its @Bean method stands for it.
                return Optional.of(
                        beans.containsBeanDefinition(beanName)
                                        && beans.getMergedBeanDefinition(beanName)
                                                instanceof RootBeanDefinition definition
                                        && definition.getResolvedFactoryMethod() != null
                                ? UnsupportedUsage.at(
                                        definition.getResolvedFactoryMethod().getDeclaringClass(),
                                        definition.getResolvedFactoryMethod().getName(),
                                        misuse)
                                : UnsupportedUsage.at(
                                        bean.getClass(), function == Supplier.class ? "get" : "apply", misuse));
            }
        }
        return Optional.empty();
    }

    /**
     * A definition names the bound functions, and its router reaches them all. Without a definition, the web and
     * serverless adapters expose every function, and Spring Cloud Stream binds a function that is the only one.
     */
    private static boolean isBound(String beanName, ConfigurableListableBeanFactory beans) {
        Environment environment =
                beans.getBean(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, Environment.class);
        List<String> defined = List.of(StringUtils.tokenizeToStringArray(
                environment.getProperty("spring.cloud.function.definition", ""), ";|,"));
        if (!defined.isEmpty()) {
            return defined.contains(beanName) || defined.contains("functionRouter");
        }
        ClassLoader loader = requireNonNull(beans.getBeanClassLoader());
        return Stream.of("web", "adapter", "rsocket", "grpc")
                        .anyMatch(adapter -> loader.getResource(PACKAGE + "function/" + adapter) != null)
                || (loader.getResource(PACKAGE + "stream") != null
                        && PropertyLookup.isEnabled("spring.cloud.stream.function.autodetect", environment, true)
                        && isOnlyFunction(beanName, beans));
    }

    private static boolean isOnlyFunction(String beanName, ConfigurableListableBeanFactory beans) {
        return Stream.of(Function.class, BiFunction.class, Supplier.class, Consumer.class)
                .flatMap(type -> Stream.of(beans.getBeanNamesForType(type, true, false)))
                .filter(beans::containsBeanDefinition)
                .filter(name -> !String.valueOf(beans.getBeanDefinition(name).getResourceDescription())
                        .contains("org/springframework/"))
                .allMatch(beanName::equals);
    }
}
