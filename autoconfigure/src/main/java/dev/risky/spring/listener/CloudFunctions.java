package dev.risky.spring.listener;

import dev.risky.Result;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.plan.BeanTypes;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;

/** Finds a bean whose Result Spring Cloud Function would pass on. */
final class CloudFunctions {

    private CloudFunctions() {}

    static List<Misuse> in(String beanName, ConfigurableListableBeanFactory beans) {
        for (Class<?> function : List.of(Function.class, BiFunction.class, Supplier.class)) {
            ResolvableType output =
                    BeanTypes.as(function, beanName, beans).getGeneric(function.getTypeParameters().length - 1);
            if (output.toClass() == Result.class || output.getGeneric(0).toClass() == Result.class) {
                return List.of(new Misuse(
                                "Spring Cloud Function passes its Result on as a value, an Err too.",
                                OtherCallers.UNWRAP)
                        .in("The bean '" + beanName + "'"));
            }
        }
        return List.of();
    }
}
