package dev.risky.spring.aop;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ReactiveAdapterRegistry;

/**
 * Describes a method that a {@link ResultAdviceAdapter} checks at start-up, and reports what is wrong with the method.
 */
@Internal
public record AdvisedMethod(Method method, Class<?> beanClass, UnsupportedUsageReporter reporter) {

    /**
     * Returns the method's shape, or null if the Result is inside a type that advice cannot open, such as a
     * {@code Flux}.
     */
    public @Nullable ReturnShape shape() {
        return ReturnShape.of(method, beanClass);
    }

    /**
     * Returns whether Spring's advice subscribes to the method's return value, and so would see an error signal from
     * it.
     */
    public boolean isReactive() {
        return KotlinDetector.isSuspendingFunction(method)
                || ReactiveAdapterRegistry.getSharedInstance().getAdapter(method.getReturnType()) != null;
    }

    /**
     * Returns whether the Result exists when the method returns, but is in a wrapper that Risky cannot open, such as
     * one of the application's classes.
     */
    public boolean hasOpaqueWrapper() {
        return shape() == null && !isReactive() && !ReturnShape.isDeferredByMvc(method.getReturnType());
    }

    /** Returns whether the method or its class has the named annotation, which may be absent from the class path. */
    public boolean has(String annotation) {
        return MethodDeclarations.isCovered(method, beanClass, annotation);
    }

    /**
     * Reports a finding that stops start-up.
     *
     * @param annotations the simple names of the annotations that the finding is about
     */
    public void refuse(String cause, String fix, String... annotations) {
        reporter.refuse(UnsupportedUsage.of(
                MethodDeclarations.owner(method, beanClass), method, new Misuse(cause, fix), List.of(annotations)));
    }

    public void advise(String limit, String hint) {
        reporter.advise(new Misuse(limit, hint).in(Names.of(MethodDeclarations.owner(method, beanClass), method)));
    }
}
