package dev.risky.spring.aop;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.aopalliance.intercept.MethodInterceptor;
import org.aopalliance.intercept.MethodInvocation;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;
import org.springframework.util.ClassUtils;

/** Plans every bean's methods at start-up, lazy and scoped beans included, and hands the plans out to calls. */
@Internal
public final class MethodPlans implements BeanPostProcessor, SmartInitializingSingleton, PriorityOrdered {

    private final ConfigurableListableBeanFactory beans;
    private final Planner planner;
    private final Map<Class<?>, Map<Method, Optional<MethodPlan>>> plans = new ConcurrentHashMap<>();
    private final Map<Class<?>, List<Method>> candidates = new ConcurrentHashMap<>();
    private final Map<Map.Entry<Method, Class<?>>, MethodPlan> calls = new ConcurrentHashMap<>();
    private volatile boolean started;

    MethodPlans(ConfigurableListableBeanFactory beans) {
        this.beans = beans;
        this.planner = new Planner(beans);
    }

    /** The plan for a call that an {@link AdviceChain} lets through, which always has one. */
    public MethodPlan of(MethodInvocation invocation) {
        return requireNonNull(find(invocation.getMethod(), invocation.getThis()));
    }

    /** Makes the proxy of one of the {@link Boundaries} convert, count and tap its own calls. */
    public void advise(Advised proxy, Class<?> boundary) {
        candidates(boundary);
        if (started) {
            planAll(boundary);
        }
        proxy.addAdvice(0, new BoundaryAdvice(this, boundary));
    }

    public static boolean advises(Advised proxy) {
        return Arrays.stream(proxy.getAdvisors()).anyMatch(advisor -> advisor.getAdvice() instanceof BoundaryAdvice);
    }

    /** Runs a body as if this method were {@code @Risky} with this error type. */
    public Result<?, ?> run(Method method, Class<?> errorType, Supplier<Result<?, ?>> body) {
        Map.Entry<Method, Class<?>> key = Map.entry(method, errorType);
        if (!calls.containsKey(key)) {
            calls.putIfAbsent(key, planner.planCall(method, errorType));
        }
        try {
            return (Result<?, ?>) requireNonNull(RiskyCall.advise(calls.get(key), body::get));
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable checked) {
            throw new UndeclaredThrowableException(checked);
        }
    }

    private record BoundaryAdvice(MethodPlans plans, Class<?> boundary) implements MethodInterceptor {
        @Override
        public @Nullable Object invoke(MethodInvocation call) throws Throwable {
            MethodPlan plan = plans.find(call.getMethod(), boundary);
            return TappedCall.advise(plan, call.getArguments(), () -> RiskyCall.advise(plan, call::proceed));
        }
    }

    @Nullable
    MethodPlan find(Method invoked, @Nullable Object target) {
        return find(invoked, target == null ? invoked.getDeclaringClass() : target.getClass());
    }

    private @Nullable MethodPlan find(Method invoked, Class<?> targetClass) {
        Map<Method, Optional<MethodPlan>> ofClass = plans.get(targetClass);
        Optional<MethodPlan> known = ofClass == null ? null : ofClass.get(invoked);
        return (known != null ? known : learn(invoked, targetClass)).orElse(null);
    }

    /** Outside any lock, since planning may create beans that make calls of their own. */
    private Optional<MethodPlan> learn(Method invoked, Class<?> targetClass) {
        Class<?> beanClass = ClassUtils.getUserClass(targetClass);
        Method specific = Declarations.specific(invoked, beanClass);
        Optional<MethodPlan> plan = beanClass == targetClass && specific.equals(invoked)
                ? planner.plan(specific, beanClass)
                : Optional.ofNullable(find(specific, beanClass));
        return plans.computeIfAbsent(targetClass, key -> new ConcurrentHashMap<>())
                .computeIfAbsent(invoked, key -> plan);
    }

    List<Method> candidates(Class<?> beanClass) {
        return candidates.computeIfAbsent(ClassUtils.getUserClass(beanClass), Declarations::candidates);
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (!candidates(bean.getClass()).isEmpty() && started) {
            planAll(ClassUtils.getUserClass(bean));
        }
        return bean;
    }

    @Override
    public void afterSingletonsInstantiated() {
        for (String name : beans.getBeanDefinitionNames()) {
            Class<?> type = beans.containsSingleton(name)
                            || beans.getBeanDefinition(name).isAbstract()
                    ? null
                    : beans.getType(name, false);
            // The declared type of a bean that is yet to be made says too little unless it is the real one.
            if (type != null && !Modifier.isAbstract(type.getModifiers())) {
                candidates(type);
            }
        }
        started = true;
        MisuseException.checkAll(
                candidates.keySet().stream()
                        .sorted(Comparator.comparing(Class::getName))
                        .toList(),
                this::planAll);
    }

    private void planAll(Class<?> beanClass) {
        MisuseException.checkAll(candidates(beanClass), method -> find(method, beanClass));
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
