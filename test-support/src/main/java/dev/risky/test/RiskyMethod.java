package dev.risky.test;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.Names;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.List;
import org.springframework.core.ResolvableType;

/** Describes a {@code @Risky} method of one bean class. */
record RiskyMethod(Class<?> owner, Method method, ReturnShape shape, ErrorCatalogue catalogue) {

    /** Returns a name such as {@code Payments.charge}. */
    String name() {
        return Names.of(owner) + "." + method.getName();
    }

    ResolvableType errorType() {
        return requireNonNull(shape.resultType()).getGeneric(1);
    }

    /** Identifies the method in every context, since a test may get a new context for each run. */
    List<Object> key() {
        return List.of(owner, method);
    }
}
