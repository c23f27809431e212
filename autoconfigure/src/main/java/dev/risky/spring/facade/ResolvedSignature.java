package dev.risky.spring.facade;

import static java.util.Objects.requireNonNullElse;

import dev.risky.Result;
import dev.risky.spring.Names;
import dev.risky.spring.returns.ResultWrappers;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.function.BiPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;

/** Describes a method whose type variables are resolved against one class, to match a facade with its target. */
record ResolvedSignature(Method method, Class<?> owner) {
    boolean isAsync() {
        return ResultWrappers.awaited(returned()) != null;
    }

    private boolean isLazy() {
        return ResultWrappers.isLazy(returned().toClass()) || KotlinDetector.isSuspendingFunction(method);
    }

    boolean givesResult() {
        return content().toClass() == Result.class;
    }

    boolean takesArgumentsOf(ResolvedSignature caller) {
        return everyParameter(caller, ResolvedSignature::isAssignable);
    }

    boolean hasParametersOf(ResolvedSignature other) {
        return everyParameter(other, (own, otherType) -> own.toClass() == otherType.toClass());
    }

    boolean returnsWhatComesFrom(ResolvedSignature target) {
        if (isAsync() != target.isAsync() || isLazy() != target.isLazy()) {
            return false;
        }
        ResolvableType given = target.content();
        return target.givesResult()
                ? isAssignable(content().getGeneric(0), given.getGeneric(0))
                        && isAssignable(content().getGeneric(1), given.getGeneric(1))
                : isAssignable(content().getGeneric(0), given);
    }

    @Override
    public String toString() {
        return returned() + " " + Names.of(owner) + "." + method.getName()
                + IntStream.range(0, method.getParameterCount())
                        .mapToObj(index -> parameter(index).toString())
                        .collect(Collectors.joining(", ", "(", ")"));
    }

    private boolean everyParameter(ResolvedSignature other, BiPredicate<ResolvableType, ResolvableType> test) {
        return method.getParameterCount() == other.method.getParameterCount()
                && IntStream.range(0, method.getParameterCount())
                        .allMatch(index -> test.test(parameter(index), other.parameter(index)));
    }

    private ResolvableType parameter(int index) {
        return ResolvableType.forMethodParameter(method, index, owner);
    }

    private ResolvableType returned() {
        return ResolvableType.forMethodReturnType(method, owner);
    }

    private ResolvableType content() {
        return requireNonNullElse(ResultWrappers.awaited(returned()), returned());
    }

    /**
     * A type variable that the caller chooses cannot be resolved, so in that case only the raw classes are compared.
     */
    private static boolean isAssignable(ResolvableType wide, ResolvableType narrow) {
        return boxed(wide).isAssignableFrom(boxed(narrow))
                && (!wide.hasGenerics()
                        || wide.hasUnresolvableGenerics()
                        || narrow.hasUnresolvableGenerics()
                        || wide.isAssignableFrom(narrow));
    }

    private static Class<?> boxed(ResolvableType type) {
        return MethodType.methodType(type.toClass()).wrap().returnType();
    }
}
