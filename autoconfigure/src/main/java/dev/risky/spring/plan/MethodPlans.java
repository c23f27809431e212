package dev.risky.spring.plan;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Shortfalls;
import dev.risky.spring.problem.ErrorCatalogue;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryAware;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.PriorityOrdered;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Plans the methods of one context's beans at start-up, lazy and scoped beans included, and hands the plans out. */
@Internal
public final class MethodPlans
        implements BeanFactoryAware, BeanPostProcessor, SmartInitializingSingleton, PriorityOrdered {

    private final Environment properties;
    private final Shortfalls shortfalls;
    private final SingletonSupplier<TransactionEnds> ends = SingletonSupplier.of(this::findEnds);
    private final Map<Class<?>, Map<Method, Optional<MethodPlan>>> plans = new ConcurrentHashMap<>();
    private final Map<Map.Entry<Method, Class<?>>, MethodPlan> calls = new ConcurrentHashMap<>();
    private final Set<Class<?>> met = ConcurrentHashMap.newKeySet();
    private final Set<Class<?>> proven = ConcurrentHashMap.newKeySet();
    private final Map<String, Object> annotatedBeans = new ConcurrentHashMap<>();
    private volatile boolean started;
    private ConfigurableListableBeanFactory beans;
    private Planner planner;

    @SuppressWarnings("NullAway.Init") // Spring sets the factory before anything else.
    public MethodPlans(Environment environment) {
        this.properties = environment;
        this.shortfalls = new Shortfalls(environment);
    }

    /** Not injected: a search by type would make untyped factory beans now, when nothing can be proxied yet. */
    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        beans = (ConfigurableListableBeanFactory) beanFactory;
        planner = new Planner(beans, shortfalls, this::currentEnd);
    }

    public ConfigurableListableBeanFactory beans() {
        return beans;
    }

    public Environment properties() {
        return properties;
    }

    public ErrorCatalogue catalogue() {
        return planner.catalogue();
    }

    public Shortfalls shortfalls() {
        return shortfalls;
    }

    /** The end of the transaction in Reactor's context, or else of the one that this thread is in now. */
    public TransactionEnds.End currentEnd(@Nullable Object context) {
        return ends.obtain().current(beans, context);
    }

    /** Null for a method that cannot return a Result. */
    public @Nullable MethodPlan find(Method invoked, Class<?> targetClass) {
        Map<Method, Optional<MethodPlan>> ofClass = plans.get(targetClass);
        Optional<MethodPlan> known = ofClass == null ? null : ofClass.get(invoked);
        return (known != null ? known : learn(invoked, targetClass)).orElse(null);
    }

    /** Has the methods of a class checked: with all the others at start-up, or after that at once. */
    public void meet(Class<?> beanClass) {
        if (!Declarations.mayBeAnnotated(beanClass) && !Boundaries.isBoundary(beanClass)) {
            return;
        }
        if (met.add(beanClass) && started) {
            try {
                planAll(beanClass);
            } catch (RuntimeException refused) {
                met.remove(beanClass);
                throw refused;
            }
        }
    }

    /** Runs a body as if this method were {@code @Risky} with this error type. */
    public Result<?, ?> run(Method method, Class<?> errorType, Supplier<Result<?, ?>> body) {
        Map.Entry<Method, Class<?>> key = Map.entry(method, errorType);
        if (!calls.containsKey(key)) {
            calls.putIfAbsent(key, planner.planCall(method, errorType));
        }
        try {
            return (Result<?, ?>) requireNonNull(RiskyCall.advise(requireNonNull(calls.get(key)), null, body::get));
        } catch (RuntimeException | Error unchecked) {
            throw unchecked;
        } catch (Throwable checked) {
            throw new UndeclaredThrowableException(checked);
        }
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        if (Declarations.mayBeAnnotated(bean.getClass())) {
            meet(ClassUtils.getUserClass(bean));
            if (!started) {
                annotatedBeans.put(beanName, bean);
            }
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
                meet(ClassUtils.getUserClass(type));
            }
        }
        started = true;
        MisuseException.checkAll(
                met.stream().sorted(Comparator.comparing(Class::getName)).toList(), this::planAll);
        List<Misuse> unadvised = new ArrayList<>();
        for (Map.Entry<String, Object> made : new TreeMap<>(annotatedBeans).entrySet()) {
            // A singleton that is still the object that was made has no proxy.
            if (beans.getSingleton(made.getKey()) == made.getValue()) {
                unadvised(made.getKey(), ClassUtils.getUserClass(made.getValue()))
                        .ifPresent(unadvised::add);
            }
        }
        shortfalls.report(unadvised);
        annotatedBeans.clear();
    }

    private TransactionEnds findEnds() {
        return beans.getBeanProvider(TransactionEnds.class).getIfAvailable(() -> TransactionEnds.NONE);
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

    private void planAll(Class<?> beanClass) {
        MisuseException.checkAll(Declarations.candidates(beanClass), method -> prove(find(method, beanClass)));
    }

    /** A controller may unwrap its Result, and then no handler declares these errors. */
    private void prove(@Nullable MethodPlan plan) {
        if (plan != null && plan.isRisky()) {
            Class<?> errorType = catalogue()
                    .partType(requireNonNull(plan.shape().resultType()).getGeneric(1));
            if (proven.add(errorType) && catalogue().proof().isMeantForClients(errorType)) {
                shortfalls.report(catalogue().proof().warnings(errorType, plan.name()));
            }
        }
    }

    private Optional<Misuse> unadvised(String name, Class<?> beanClass) {
        List<String> methods = Declarations.candidates(beanClass).stream()
                .flatMap(method -> Optional.ofNullable(find(method, beanClass)).stream())
                .filter(plan -> plan.isRisky() || plan.isTapped())
                .map(MethodPlan::name)
                .toList();
        return methods.isEmpty()
                ? Optional.empty()
                : Optional.of(new Misuse(
                        "The bean '" + name + "' has no proxy, so the annotations on " + methods + " do nothing.",
                        "Spring proxies no aspect or post-processor, and nothing that is made for an ordered one:"
                                + " inject it there by ObjectProvider or @Lazy."));
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
