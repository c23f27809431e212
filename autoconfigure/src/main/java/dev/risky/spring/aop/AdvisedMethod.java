package dev.risky.spring.aop;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.ReturnShape;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ReactiveAdapterRegistry;

/** A method that a {@link ResultAdviceAdapter} checks at start-up, and the place to say what is wrong with it. */
@Internal
public record AdvisedMethod(Method method, Class<?> beanClass, UnsupportedUsageReporter reporter) {

    /** Null where the Result is inside a type that advice cannot open, such as a {@code Flux}. */
    public @Nullable ReturnShape shape() {
        return ReturnShape.of(method, beanClass);
    }

    /** Whether Spring's advice subscribes to what the method returns, and so would see an error signal in it. */
    public boolean isReactive() {
        return KotlinDetector.isSuspendingFunction(method)
                || ReactiveAdapterRegistry.getSharedInstance().getAdapter(method.getReturnType()) != null;
    }

    /** Whether the Result is in a wrapper that Risky cannot open, such as a class of the application's, and is there by the time it returns. */
    public boolean hasOpaqueWrapper() {
        return shape() == null && !isReactive() && !ReturnShape.isDeferredByMvc(method.getReturnType());
    }

    /** Whether the method or its class has this annotation, which may be absent from the class path. */
    public boolean has(String annotation) {
        return Declarations.isCovered(method, beanClass, annotation);
    }

    /** The annotations, by simple name, are those that the finding is about. */
    public void refuse(String fault, String fix, String... annotations) {
        reporter.refuse(UnsupportedUsage.of(
                Declarations.owner(method, beanClass), method, new Misuse(fault, fix), List.of(annotations)));
    }

    public void advise(String limit, String hint) {
        reporter.advise(new Misuse(limit, hint).in(Names.of(Declarations.owner(method, beanClass), method)));
    }
}
