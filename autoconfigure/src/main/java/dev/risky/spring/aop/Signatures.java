package dev.risky.spring.aop;

import dev.risky.spring.MisuseException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.ResolvableType;

/** Refuses annotated methods that a proxy cannot serve. */
final class Signatures {

    private Signatures() {}

    static void check(Method method, Class<?> beanClass) {
        int refused = method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC | Modifier.FINAL);
        if (refused != 0) {
            throw new MisuseException(
                    "it is " + Modifier.toString(refused) + ", so no proxy can intercept it.",
                    "Make it an instance method that is neither private nor final, and call it from another bean.");
        }
        ResolvableType result = Declarations.resultType(method, beanClass);
        if (result == null) {
            throw new MisuseException(
                    "it returns " + ResolvableType.forMethodReturnType(method, beanClass)
                            + ", and a proxy cannot change a return type.",
                    "Declare Result<T, E>, or a CompletionStage or CompletableFuture of one. Reactive types are not supported. For code that you cannot change, write a @RiskyFacade.");
        }
    }

    static Class<?> known(@Nullable Class<?> errorType) {
        if (errorType == null) {
            throw new MisuseException(
                    "its error type is not known, so an Err of the wrong type could reach the caller.",
                    "Name it, as in Result<T, OrderError>; for a generic class, declare a subclass that does.");
        }
        return errorType;
    }

    /** The class of the error, or null when it is raw or a variable that only the caller chooses. */
    static @Nullable Class<?> errorType(ResolvableType result, Class<?> beanClass) {
        ResolvableType error = result.getGeneric(1);
        Map<?, Type> bindings = GenericTypeResolver.getTypeVariableMap(beanClass);
        Type actual = error.getType();
        while (bindings.containsKey(actual)) {
            actual = bindings.get(actual);
        }
        return actual instanceof TypeVariable<?> ? null : error.toClass();
    }
}
