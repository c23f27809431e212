package dev.risky.spring.conversion;

import dev.risky.ExceptionTranslator;
import dev.risky.annotation.Catches;
import dev.risky.spring.BeanTypes;
import dev.risky.spring.Internal;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.MisuseException;
import dev.risky.spring.TypeHierarchy;
import java.lang.reflect.Constructor;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/**
 * Converts one exception type to an error, through a {@code @Catches} variant or a translator bean.
 *
 * @param source the name of the variant or bean, for messages
 */
@Internal
public record Conversion(
        Class<?> exceptionType, Class<?> errorType, String source, Function<Exception, Object> convert) {

    /** Returns a conversion for each exception that a variant of the error type declares with {@link Catches}. */
    static List<Conversion> ofVariants(Class<?> errorType) {
        List<Conversion> found = new ArrayList<>();
        MisuseException.checkAll(TypeHierarchy.of(errorType), type -> {
            Catches catches = type.getAnnotation(Catches.class);
            if (catches != null) {
                found.addAll(ofClass(type, List.of(catches.value())));
            }
            TypeHierarchy.constants(type).forEach(constant -> found.addAll(ofConstant(constant)));
        });
        return found;
    }

    private static List<Conversion> ofConstant(Enum<?> constant) {
        Catches catches = TypeHierarchy.fieldOf(constant).getAnnotation(Catches.class);
        String name = constant.getDeclaringClass().getName() + "." + constant.name();
        if (catches != null && catches.value().length == 0) {
            throw new MisuseException(
                    "the @Catches constant " + name + " names no exception.",
                    "Name one, as in @Catches(IOException.class).");
        }
        return catches == null
                ? List.of()
                : Arrays.stream(catches.value())
                        .map(caught ->
                                new Conversion(caught, constant.getDeclaringClass(), name, exception -> constant))
                        .toList();
    }

    private static List<Conversion> ofClass(Class<?> variant, List<Class<? extends Exception>> named) {
        Object only = KotlinTypes.instanceOf(variant);
        if (only != null && !named.isEmpty()) {
            return named.stream()
                    .map(type -> new Conversion(type, variant, variant.getName(), exception -> only))
                    .toList();
        }
        List<Constructor<?>> constructors = Modifier.isAbstract(variant.getModifiers()) || variant.isEnum()
                ? List.of()
                : Arrays.stream(variant.getDeclaredConstructors())
                        .filter(constructor -> !constructor.isSynthetic()
                                && constructor.getParameterCount() <= 1
                                && constructor.trySetAccessible())
                        .sorted(Comparator.comparingInt(constructor -> -constructor.getParameterCount()))
                        .toList();
        List<? extends Class<?>> caught = !named.isEmpty()
                ? named
                : constructors.stream()
                        .flatMap(constructor -> Arrays.stream(constructor.getParameterTypes()))
                        .filter(Throwable.class::isAssignableFrom)
                        .map(type -> type == Throwable.class ? Exception.class : type)
                        .toList();
        if (caught.isEmpty() || !caught.stream().allMatch(Exception.class::isAssignableFrom)) {
            throw cannotBuild(variant);
        }
        return caught.stream()
                .map(type -> byConstructor(type, variant, constructors))
                .toList();
    }

    private static MisuseException cannotBuild(Class<?> variant) {
        return new MisuseException(
                "the @Catches variant " + variant.getName() + " cannot be built from an exception.",
                "Make it a concrete class with a constructor that takes just the exception; or one that takes nothing,"
                        + " with the exception named as in @Catches(IOException.class).");
    }

    /** Returns a conversion that calls the first constructor which takes either the exception or nothing. */
    private static Conversion byConstructor(Class<?> caught, Class<?> variant, List<Constructor<?>> constructors) {
        Constructor<?> constructor = constructors.stream()
                .filter(each -> each.getParameterCount() == 0 || each.getParameterTypes()[0].isAssignableFrom(caught))
                .findFirst()
                .orElseThrow(() -> cannotBuild(variant));
        return new Conversion(caught, variant, variant.getName(), exception -> construct(constructor, exception));
    }

    private static Object construct(Constructor<?> variant, Exception exception) {
        try {
            return variant.getParameterCount() == 0 ? variant.newInstance() : variant.newInstance(exception);
        } catch (ReflectiveOperationException failed) {
            // This call rethrows what the constructor threw, but the compiler does not know that it never returns.
            ReflectionUtils.handleReflectionException(failed);
            throw new IllegalStateException(failed);
        }
    }

    /** Returns a conversion for each {@link ExceptionTranslator} bean. */
    public static List<Conversion> ofTranslators(ConfigurableListableBeanFactory beans) {
        List<Conversion> found = new ArrayList<>();
        MisuseException.checkAll(
                List.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, ExceptionTranslator.class)),
                name -> {
                    ResolvableType type = BeanTypes.as(ExceptionTranslator.class, name, beans);
                    if (type.hasUnresolvableGenerics()) {
                        throw new MisuseException(
                                "the types of the ExceptionTranslator bean '" + name + "' are not known.",
                                "Declare them on its class or @Bean method, as in ExceptionTranslator<IOException, OrderError>.");
                    }
                    // The bean is fetched on first use, so that a translator may depend on the bean whose exceptions it
                    // translates.
                    Supplier<ExceptionTranslator<Exception, Object>> translator = BeanTypes.lazily(name, beans);
                    found.add(new Conversion(
                            type.getGeneric(0).toClass(),
                            type.getGeneric(1).toClass(),
                            "the translator bean '" + name + "'",
                            exception -> translator.get().translate(exception)));
                });
        return found;
    }
}
