package dev.risky.spring.facade;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.annotation.RiskyFacade;
import dev.risky.spring.BeanLookup;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.Names;
import dev.risky.spring.aop.SelfAdvisingMethodInterceptor;
import dev.risky.spring.plan.MethodPlanRegistry;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.aopalliance.intercept.MethodInterceptor;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.annotation.BeanFactoryAnnotationUtils;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.util.ReflectionUtils;

/** Creates the proxy that implements a facade. The class is public because generated ahead-of-time code calls it. */
@Internal
public final class FacadeFactory {
    private final ConfigurableListableBeanFactory beans;
    private final MethodPlanRegistry plans;

    FacadeFactory(ConfigurableListableBeanFactory beans, MethodPlanRegistry plans) {
        this.beans = beans;
        this.plans = plans;
    }

    public <T> T create(Class<T> facade) {
        if (!facade.isInterface() || facade.isSealed()) {
            throw new MisuseException(
                    "The @RiskyFacade " + facade.getName() + " is no open interface, so no proxy can implement it.",
                    "Make it an interface that is not sealed.");
        }
        RiskyFacade declared = facade.getAnnotation(RiskyFacade.class);
        Object target = beans.getBean(targetName(facade, declared));
        Map<Method, MethodInterceptor> calls = new HashMap<>();
        MisuseException.checkAll(List.of(facade.getMethods()), method -> {
            if (method.isDefault()) {
                calls.put(method, defaultMethod(method));
            } else if (!Modifier.isStatic(method.getModifiers()) && !ReflectionUtils.isObjectMethod(method)) {
                calls.put(method, new FacadeMethodInterceptor(facade, method, declared.value(), target, plans));
            }
        });
        String description =
                facade.getName() + ", a facade of " + declared.value().getName();
        ProxyFactory proxy =
                new ProxyFactory(facade, (MethodInterceptor) call -> ReflectionUtils.isToStringMethod(call.getMethod())
                        ? description
                        : requireNonNull(calls.get(call.getMethod())).invoke(call));
        SelfAdvisingMethodInterceptor.addTo(proxy, facade, plans);
        return facade.cast(proxy.getProxy(facade.getClassLoader()));
    }

    private String targetName(Class<?> facade, RiskyFacade declared) {
        String qualifier = declared.qualifier();
        List<String> names = BeanLookup.names(
                declared.value(),
                declared.value().isInterface() ? declared.value() : Object.class,
                name -> qualifier.isEmpty()
                        || BeanFactoryAnnotationUtils.isQualifierMatch(qualifier::equals, name, beans),
                beans);
        if (names.size() != 1) {
            throw new MisuseException(
                    "The facade " + facade.getName() + " needs one bean of "
                            + declared.value().getName()
                            + (qualifier.isEmpty() ? "" : " qualified as '" + qualifier + "'") + ", but there "
                            + (names.isEmpty() ? "is none." : "are " + names + "."),
                    names.isEmpty()
                            ? "Declare that bean."
                            : "Choose one with @RiskyFacade(qualifier = ...), or mark one @Primary.");
        }
        return names.get(0);
    }

    /**
     * Calls a default method through a method handle, because {@code InvocationHandler.invokeDefault} rejects an
     * interface that is not accessible to its caller.
     */
    private static MethodInterceptor defaultMethod(Method method) {
        Class<?> owner = method.getDeclaringClass();
        MethodHandle body = Result.attempt(() -> MethodHandles.privateLookupIn(owner, MethodHandles.lookup())
                        .unreflectSpecial(method, owner))
                .orElseThrow(closed -> new MisuseException(
                        "The default method " + Names.of(owner, method) + " cannot be called.",
                        "Open its package to Risky."))
                .asFixedArity();
        return call -> body.bindTo(((ProxyMethodInvocation) call).getProxy()).invokeWithArguments(call.getArguments());
    }
}
