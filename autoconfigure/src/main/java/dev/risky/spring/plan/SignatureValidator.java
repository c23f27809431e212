package dev.risky.spring.plan;

import dev.risky.Result;
import dev.risky.annotation.CommitOnErr;
import dev.risky.spring.MisuseException;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.core.GenericTypeResolver;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;

/** Refuses to start if an annotated method has a signature that a proxy cannot support. */
final class SignatureValidator {

    private SignatureValidator() {}

    /**
     * Checks the method's modifiers and return type.
     *
     * @param needsType true for conversion and taps, which need the Result's type arguments; false for
     *     {@code @CommitOnErr}, which only needs a return type that can hold a Result
     */
    static void check(Method method, Class<?> beanClass, boolean needsType) {
        int refused = method.getModifiers() & (Modifier.PRIVATE | Modifier.STATIC | Modifier.FINAL);
        if (refused != 0) {
            throw new MisuseException(
                    "it is " + Modifier.toString(refused) + ", so no proxy can intercept it.",
                    "Make it an instance method that is neither private nor final, and call it from another bean.");
        }
        ReturnShape shape = ReturnShape.of(method, beanClass);
        if (shape == null
                && KotlinDetector.isSuspendingFunction(method)
                && ReturnShape.returnType(method, beanClass).toClass() == Result.class) {
            throw new MisuseException(
                    "it suspends, and Spring's proxies cannot follow that without Kotlin's bridge to Reactor.",
                    "Add org.jetbrains.kotlinx:kotlinx-coroutines-reactor.");
        }
        if (shape == null || (needsType && !shape.namesResult())) {
            throw new MisuseException(
                    "it returns " + ResolvableType.forMethodReturnType(method, beanClass)
                            + ", and a proxy cannot change a return type.",
                    "Declare Result<T, E>, alone or inside a CompletableFuture, Mono, Optional or ResponseEntity; a stream has no one outcome, so let another method give each of its Results. For code that you cannot change, write a @RiskyFacade.");
        }
    }

    static void checkCommitsOn(CommitOnErr commits, Class<?> errorType) {
        MisuseException.checkAll(List.of(commits.value()), listed -> {
            if (!errorType.isAssignableFrom(listed) && !listed.isAssignableFrom(errorType) && !listed.isInterface()) {
                throw new MisuseException(
                        "@CommitOnErr lists " + listed.getName() + ", which is no " + errorType.getName() + ".",
                        "List variants of the method's error type.");
            }
        });
    }

    static Class<?> known(@Nullable Class<?> errorType) {
        if (errorType == null) {
            throw new MisuseException(
                    "its error type is not known, so an Err of the wrong type could reach the caller.",
                    "Name it, as in Result<T, OrderError>; for a generic class, declare a subclass that does.");
        }
        return errorType;
    }

    /**
     * Returns the class of the error, or null if the error type is a type variable that the bean class does not bind,
     * as in a raw Result.
     */
    static @Nullable Class<?> errorType(ResolvableType result, Method method, Class<?> beanClass) {
        ResolvableType error = result.getGeneric(1);
        Map<?, Type> bindings = GenericTypeResolver.getTypeVariableMap(beanClass);
        Type actual = error.getType();
        ResolvableType returned = ResolvableType.forMethodReturnType(method, beanClass);
        // A wrapper such as AsyncResult<T, E> has the error type as one of its own type arguments.
        int own = List.of(returned.toClass().getTypeParameters()).indexOf(actual);
        actual = own < 0 ? actual : returned.getGeneric(own).getType();
        while (bindings.containsKey(actual)) {
            actual = bindings.get(actual);
        }
        return actual instanceof TypeVariable<?> ? null : error.toClass();
    }
}
