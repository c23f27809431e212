package dev.risky.spring.entry;

import dev.risky.Result;
import dev.risky.spring.MisuseException;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.returns.PlainTypes;
import dev.risky.spring.returns.ResultStreams;
import dev.risky.spring.returns.ReturnShape;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Describes the class of a bean's plain view, and loads it. The class lies in the bean's package, so that it can name
 * the same types. Its one field is a function that takes the index of a method in {@link #methods} and its arguments.
 *
 * @param beanClass the bean's own class, or the interface of a bean that is only a JDK proxy
 * @param methods the bean's methods that the view has, in an order that is the same in each run
 */
record PlainViewClass(Class<?> beanClass, List<Method> methods) {

    static final String SUFFIX = "_PlainView";

    static PlainViewClass of(Class<?> beanClass) {
        if (beanClass.isHidden() || beanClass.getClassLoader() == null) {
            throw new MisuseException(
                    "A plain view cannot be made of " + beanClass.getName()
                            + ", which is a lambda or a class of the JDK.",
                    "Pass an instance of one of the application's classes.");
        }
        return new PlainViewClass(beanClass, MethodDeclarations.methods(beanClass, PlainViewClass::isInView));
    }

    /** Frameworks call a private or static method too if it is annotated. */
    private static boolean isInView(Method method) {
        return !ReflectionUtils.isObjectMethod(method)
                && (MethodDeclarations.isReachable(method) || method.getAnnotations().length > 0);
    }

    String name() {
        return beanClass.getName() + SUFFIX;
    }

    /** Returns the types of the view's parameters, which lack the continuation of a suspending function. */
    List<ResolvableType> parameterTypes(Method method) {
        return IntStream.range(0, method.getParameterCount() - (KotlinDetector.isSuspendingFunction(method) ? 1 : 0))
                .mapToObj(index -> ResolvableType.forMethodParameter(method, index, beanClass))
                .toList();
    }

    /** Spring's frameworks treat a suspending function as a method that returns a publisher, so the view declares one. */
    ResolvableType returnType(Method method) {
        ResolvableType declared = ReturnShape.returnType(method, beanClass);
        ResolvableType plain = PlainTypes.of(declared);
        if (KotlinDetector.isSuspendingFunction(method)) {
            if (ResultStreams.isStream(plain.toClass())) {
                return publisher("Flux", plain.getGeneric(0));
            }
            return isMono(plain)
                    ? plain
                    : publisher("Mono", declared.toClass() == void.class ? ResolvableType.forClass(Void.class) : plain);
        }
        return plain.toClass() == Void.class && declared.toClass() != Void.class
                ? ResolvableType.forClass(void.class)
                : plain;
    }

    /** {@code CoroutinesUtils.invokeSuspendingFunction} subscribes to a publisher that the function returns, but not to one in an Ok. */
    boolean suspendsForOkOfPublisher(Method method) {
        if (!KotlinDetector.isSuspendingFunction(method)) {
            return false;
        }
        ResolvableType declared = ReturnShape.returnType(method, beanClass);
        ResolvableType plain = PlainTypes.of(declared);
        return declared.toClass() == Result.class && (ResultStreams.isStream(plain.toClass()) || isMono(plain));
    }

    private static boolean isMono(ResolvableType type) {
        return type.toClass().getName().equals("reactor.core.publisher.Mono");
    }

    private ResolvableType publisher(String simpleName, ResolvableType element) {
        return ResolvableType.forClassWithGenerics(
                ClassUtils.resolveClassName("reactor.core.publisher." + simpleName, beanClass.getClassLoader()),
                element.toClass().isPrimitive()
                        ? ResolvableType.forClass(ClassUtils.resolvePrimitiveIfNecessary(element.toClass()))
                        : element);
    }

    /**
     * Returns the bean's interfaces whose methods the view has unchanged. Frameworks look for such callbacks on a
     * listener, as Spring Kafka does for {@code ConsumerSeekAware}.
     */
    List<Class<?>> interfaces() {
        return ClassUtils.getAllInterfacesForClassAsSet(beanClass).stream()
                .filter(type -> Modifier.isPublic(type.getModifiers())
                        && !type.isSealed()
                        && type.getTypeParameters().length == 0)
                .filter(type -> Stream.of(type.getMethods())
                        .filter(method -> isInView(method) && !Modifier.isStatic(method.getModifiers()))
                        .allMatch(this::hasUnchanged))
                .toList();
    }

    private boolean hasUnchanged(Method wanted) {
        return methods.stream()
                .anyMatch(method -> method.getName().equals(wanted.getName())
                        && returnType(method).toClass() == wanted.getReturnType()
                        && Arrays.equals(erasedParameterTypes(method), wanted.getParameterTypes()));
    }

    Class<?>[] erasedParameterTypes(Method method) {
        return parameterTypes(method).stream().map(ResolvableType::toClass).toArray(Class<?>[]::new);
    }

    Object newInstance(BiFunction<Integer, Object[], @Nullable Object> calls) {
        return BeanUtils.instantiateClass(load().getDeclaredConstructors()[0], calls);
    }

    /** The class exists already if it was generated ahead of time, or for another context. */
    private Class<?> load() {
        synchronized (PlainViewClass.class) {
            try {
                return Class.forName(name(), false, beanClass.getClassLoader()).getClassLoader()
                                == beanClass.getClassLoader()
                        ? Class.forName(name(), true, beanClass.getClassLoader())
                        : define();
            } catch (ClassNotFoundException notYetDefined) {
                return define();
            }
        }
    }

    private Class<?> define() {
        try {
            return MethodHandles.privateLookupIn(beanClass, MethodHandles.lookup())
                    .defineClass(PlainViewWriter.write(this));
        } catch (IllegalAccessException closed) {
            throw new MisuseException(
                    "A plain view cannot be made of " + beanClass.getName() + ": " + closed.getMessage() + ".",
                    "Open the package " + beanClass.getPackageName() + " to the module dev.risky.spring.");
        }
    }
}
