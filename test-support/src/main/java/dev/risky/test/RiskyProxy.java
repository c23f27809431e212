package dev.risky.test;

import dev.risky.ExceptionTranslator;
import dev.risky.Tap;
import dev.risky.annotation.ErrorPath;
import dev.risky.annotation.HappyPath;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.plan.MethodPlan;
import dev.risky.spring.plan.MethodPlanRegistry;
import dev.risky.spring.plan.RestOfCall;
import dev.risky.spring.plan.RiskyCall;
import dev.risky.spring.plan.TappedCall;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.report.ErrorReporter;
import java.lang.reflect.Modifier;
import java.util.stream.Stream;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.config.AopConfigUtils;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.StaticMessageSource;
import org.springframework.core.env.Environment;
import org.springframework.core.env.StandardEnvironment;
import org.springframework.util.ClassUtils;

/**
 * Makes Risky's annotations work on an object in a unit test, without a Spring context.
 *
 * <pre>{@code
 * OrderService orders = RiskyProxy.of(new OrderService(inventory, payments));
 * }</pre>
 */
public final class RiskyProxy {

    private RiskyProxy() {}

    /**
     * Returns a proxy whose {@code @Risky} methods convert exceptions, and take {@code orReturn()} and {@code @From}.
     * Spring's own annotations, such as {@code @Transactional}, do nothing.
     *
     * @param collaborators the {@link ExceptionTranslator}s and {@link Tap}s to use. A tap that is not given is skipped
     * @throws IllegalStateException for a misuse that would stop an application from starting
     */
    @SuppressWarnings("unchecked") // The proxy is a subclass of the target's class.
    public static <T> T of(T target, Object... collaborators) {
        Class<?> type = ClassUtils.getUserClass(target);
        if (Modifier.isFinal(type.getModifiers())) {
            throw new IllegalArgumentException(type.getName()
                    + " is final, so it cannot have a proxy, here or in Spring. Remove final from the class.");
        }
        MethodPlanRegistry plans = plansFor(type, collaborators);
        ProxyFactory proxy = new ProxyFactory(target);
        proxy.setProxyTargetClass(true);
        proxy.addAdvice((MethodInterceptor) call -> {
            MethodPlan shared = plans.find(call.getMethod(), type);
            return shared == null ? call.proceed() : advise(shared.on(target), call);
        });
        return (T) proxy.getProxy(type.getClassLoader());
    }

    private static @Nullable Object advise(MethodPlan plan, MethodInvocation call) throws Throwable {
        if (!plan.isRisky() && !plan.isTapped()) {
            return call.proceed();
        }
        RestOfCall body = () -> plan.proceed(() -> plan.runBody(call::proceed));
        return TappedCall.advise(plan, null, call.getArguments(), () -> RiskyCall.advise(plan, null, body));
    }

    /** Plans look their collaborators up in a bean factory, so this fills a bare one with what they ask for. */
    private static MethodPlanRegistry plansFor(Class<?> type, Object[] collaborators) {
        DefaultListableBeanFactory beans = new DefaultListableBeanFactory();
        Environment environment = new StandardEnvironment();
        ErrorCatalogue catalogue = ErrorCatalogue.ofAnnotations();
        beans.registerSingleton(ConfigurableApplicationContext.ENVIRONMENT_BEAN_NAME, environment);
        beans.registerSingleton("riskyErrorCatalogue", catalogue);
        beans.registerSingleton(
                ErrorReporter.BEAN_NAME, new ErrorReporter(catalogue, new StaticMessageSource(), beans));
        AopConfigUtils.registerAspectJAnnotationAutoProxyCreatorIfNecessary(beans);
        for (Object collaborator : collaborators) {
            beans.registerSingleton(collaborator.getClass().getName(), checked(collaborator));
        }
        tapsOf(type)
                .filter(tap -> Stream.of(collaborators).noneMatch(tap::isInstance))
                .forEach(tap -> beans.registerBeanDefinition(tap.getName(), skipped(tap)));

        MethodPlanRegistry plans = new MethodPlanRegistry(new UnsupportedUsageReporter(environment));
        plans.setBeanFactory(beans);
        plans.register(type);
        plans.afterSingletonsInstantiated();
        plans.reporter().start();
        return plans;
    }

    private static Object checked(Object collaborator) {
        if (!(collaborator instanceof Tap<?> || collaborator instanceof ExceptionTranslator<?, ?>)) {
            throw new IllegalArgumentException("RiskyProxy.of takes taps and exception translators, but got a "
                    + collaborator.getClass().getName() + ". Pass other collaborators to the object's constructor.");
        }
        if (ClassUtils.isLambdaClass(collaborator.getClass())) {
            throw new IllegalArgumentException(
                    "A lambda does not keep its type arguments, so RiskyProxy.of cannot tell what"
                            + " it takes. Use a class, as in new ExceptionTranslator<IOException, OrderError>() {...}.");
        }
        return collaborator;
    }

    private static Stream<Class<?>> tapsOf(Class<?> type) {
        return MethodDeclarations.methods(type, method -> MethodDeclarations.isTapped(method, type)).stream()
                .map(MethodDeclarations::annotations)
                .flatMap(found -> Stream.concat(found.stream(HappyPath.class), found.stream(ErrorPath.class)))
                .<Class<?>>map(annotation -> annotation.getClass("value"))
                .distinct();
    }

    /** The definition has the tap's type, so that the tap is checked as usual, but its instance does nothing. */
    private static RootBeanDefinition skipped(Class<?> tap) {
        RootBeanDefinition definition = new RootBeanDefinition(tap);
        definition.setInstanceSupplier(() -> (Tap<Object>) (outcome, call) -> {});
        return definition;
    }
}
