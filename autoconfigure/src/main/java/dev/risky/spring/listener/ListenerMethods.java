package dev.risky.spring.listener;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.returns.PlainTypes;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.core.ResolvableType;
import org.springframework.util.ClassUtils;

/** Reads what a listener's signature says about Results. */
@Internal
public final class ListenerMethods {

    /** The fix for a method whose caller cannot be adapted. */
    public static final String UNWRAP = "Let it declare the plain type, and end with unwrap().";

    private ListenerMethods() {}

    /** Null stands for methods that are not known yet, as in an endpoint that has one for each payload type. */
    public static boolean mayReturnResult(@Nullable Method method) {
        return method == null || EntryMethodInvokerRegistry.mayReturnResult(method, method.getDeclaringClass());
    }

    /** Returns whether the bean's method names a Result in its return type, and so needs a plain view. */
    public static boolean declaresResult(Object bean, Method method) {
        return PlainTypes.resultIn(returnType(bean, method)) != null;
    }

    /** Stops start-up if the method returns a collection of Results, which its caller would discard. */
    public static void refuseDiscardedResults(Object bean, Method method, EntryMethodInvokerRegistry invokers) {
        ResolvableType plain = PlainTypes.of(returnType(bean, method));
        if (PlainTypes.resultIn(plain) != null && !PlainTypes.hidesResult(plain)) {
            invokers.refuse(
                    AopProxyUtils.ultimateTargetClass(bean),
                    method,
                    new Misuse(
                            "it returns several Results and sends no reply, so an Err among them passes for a success.",
                            "Return one Result, such as that of Results.all(...)."));
        }
    }

    public static ResolvableType returnType(Object bean, Method method) {
        Class<?> beanClass = ClassUtils.getUserClass(AopProxyUtils.ultimateTargetClass(bean));
        return ReturnShape.returnType(MethodDeclarations.specific(method, beanClass), beanClass);
    }
}
