package dev.risky.spring.plan;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorProof;
import dev.risky.spring.report.ErrorReporter;
import java.lang.reflect.Method;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Comparator;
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
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Plans the methods of one context's beans at start-up, lazy and scoped beans included, and hands the plans out. */
@Internal
public final class MethodPlans
        implements BeanFactoryAware, BeanPostProcessor, SmartInitializingSingleton, PriorityOrdered {

    private final UnsupportedUsageReporter reporter;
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
    public MethodPlans(UnsupportedUsageReporter reporter) {
        this.reporter = reporter;
    }

    /** Not injected: a search by type would make untyped factory beans now, when nothing can be proxied yet. */
    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        beans = (ConfigurableListableBeanFactory) beanFactory;
        planner = new Planner(beans, reporter, this::currentEnd);
    }

    public ConfigurableListableBeanFactory beans() {
        return beans;
    }

    public ErrorCatalogue catalogue() {
        return planner.catalogue();
    }

    public ErrorReporter errorReporter() {
        return planner.errorReporter();
    }

    public UnsupportedUsageReporter reporter() {
        return reporter;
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
        BeanTypes.notYetCreated(beans).forEach(this::meet);
        started = true;
        MisuseException.checkAll(
                met.stream().sorted(Comparator.comparing(Class::getName)).toList(), this::planAll);

        for (Map.Entry<String, Object> made : new TreeMap<>(annotatedBeans).entrySet()) {
            // A singleton that is still the object that was made has no proxy.
            if (beans.getSingleton(made.getKey()) == made.getValue()) {
                refuseWithoutProxy(made.getKey(), ClassUtils.getUserClass(made.getValue()));
            }
        }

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

    /** A controller may unwrap this Result. Whether one does is not known, so a gap here is only advice. */
    private void prove(@Nullable MethodPlan plan) {
        if (plan != null && plan.isRisky()) {
            Class<?> errorType = catalogue()
                    .partType(requireNonNull(plan.shape().resultType()).getGeneric(1));
            if (proven.add(errorType) && catalogue().proof().isMeantForClients(errorType)) {
                ErrorProof.gaps(catalogue().answersOf(errorType).variants())
                        .values()
                        .forEach(gap -> reporter.advise(gap.in(plan.name())));
                catalogue().proof().openTypes(errorType, plan.name()).forEach(reporter::advise);
            }
        }
    }

    private void refuseWithoutProxy(String name, Class<?> beanClass) {
        Misuse misuse = new Misuse(
                "its bean '" + name + "' has no proxy, so its annotations do nothing.",
                "Spring proxies no aspect or post-processor, and nothing that is made for an ordered one:"
                        + " inject it there by ObjectProvider or @Lazy.");
        for (Method method : Declarations.candidates(beanClass)) {
            MethodPlan plan = find(method, beanClass);
            if (plan != null && (plan.isRisky() || plan.isTapped())) {
                reporter.refuse(UnsupportedUsage.of(beanClass, method, misuse, Planner.ANNOTATIONS));
            }
        }
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
