package dev.risky.spring.plan;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.spring.BeanTypes;
import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorTypeValidator;
import dev.risky.spring.report.ErrorReporter;
import dev.risky.spring.tap.TransactionEnds;
import java.lang.reflect.Method;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Comparator;
import java.util.HashSet;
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

/**
 * Builds and holds the plans for the methods of one context's beans. The plans are built at start-up, for lazy and
 * scoped beans too.
 */
@Internal
public final class MethodPlanRegistry
        implements BeanFactoryAware, BeanPostProcessor, SmartInitializingSingleton, PriorityOrdered {

    private final UnsupportedUsageReporter reporter;
    private final SingletonSupplier<TransactionEnds> ends = SingletonSupplier.of(
            () -> beans().getBeanProvider(TransactionEnds.class).getIfAvailable(() -> TransactionEnds.NONE));
    private final Map<Class<?>, Map<Method, Optional<MethodPlan>>> plans = new ConcurrentHashMap<>();
    private final Map<Map.Entry<Method, Class<?>>, MethodPlan> calls = new ConcurrentHashMap<>();
    private final Set<Class<?>> registered = ConcurrentHashMap.newKeySet();
    private final Set<Class<?>> validatedErrorTypes = ConcurrentHashMap.newKeySet();
    private final Map<String, Object> annotatedBeans = new ConcurrentHashMap<>();
    private final MethodPlanFactory factory = new MethodPlanFactory(this);
    private volatile boolean started;
    private ConfigurableListableBeanFactory beans;
    private volatile @Nullable ErrorCatalogue catalogue;

    @SuppressWarnings("NullAway.Init") // Spring calls setBeanFactory before any other method.
    public MethodPlanRegistry(UnsupportedUsageReporter reporter) {
        this.reporter = reporter;
    }

    /**
     * Receives the bean factory through this callback and not by injection. Injection searches by type, which would
     * create untyped factory beans before any bean can be proxied.
     */
    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        beans = (ConfigurableListableBeanFactory) beanFactory;
    }

    public ConfigurableListableBeanFactory beans() {
        return beans;
    }

    /** Looks up the catalogue without holding a lock, because creating that bean may plan other methods. */
    public ErrorCatalogue catalogue() {
        ErrorCatalogue known = catalogue;
        if (known == null) {
            catalogue = known = beans.getBean("riskyErrorCatalogue", ErrorCatalogue.class);
        }
        return known;
    }

    public ErrorReporter errorReporter() {
        return beans.getBean(ErrorReporter.BEAN_NAME, ErrorReporter.class);
    }

    public UnsupportedUsageReporter reporter() {
        return reporter;
    }

    /** Returns the end of the transaction in the Reactor context, or else of the current thread's transaction. */
    public TransactionEnds.End currentEnd(@Nullable Object context) {
        return ends.obtain().current(beans, context);
    }

    /** Returns the method's plan, or null if the method cannot return a Result. */
    public @Nullable MethodPlan find(Method invoked, Class<?> targetClass) {
        Map<Method, Optional<MethodPlan>> ofClass = plans.get(targetClass);
        Optional<MethodPlan> known = ofClass == null ? null : ofClass.get(invoked);
        return (known != null ? known : createPlan(invoked, targetClass)).orElse(null);
    }

    /**
     * Registers a class so that its methods are checked: together with all other classes during start-up, or at once
     * after start-up.
     */
    public void register(Class<?> beanClass) {
        if (!MethodDeclarations.mayBeAnnotated(beanClass) && !SelfAdvisedInterfaces.isSelfAdvised(beanClass)) {
            return;
        }
        if (registered.add(beanClass) && started) {
            try {
                planAll(beanClass);
            } catch (RuntimeException refused) {
                registered.remove(beanClass);
                throw refused;
            }
        }
    }

    /** Runs the body as if the method were {@code @Risky} with the given error type. */
    public Result<?, ?> run(Method method, Class<?> errorType, Supplier<Result<?, ?>> body) {
        Map.Entry<Method, Class<?>> key = Map.entry(method, errorType);
        if (!calls.containsKey(key)) {
            calls.putIfAbsent(key, factory.planCall(method, errorType));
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
        if (MethodDeclarations.mayBeAnnotated(bean.getClass())) {
            register(ClassUtils.getUserClass(bean));
            if (!started) {
                annotatedBeans.put(beanName, bean);
            }
        }
        return bean;
    }

    @Override
    public void afterSingletonsInstantiated() {
        BeanTypes.notYetCreated(beans).forEach(this::register);
        started = true;
        MisuseException.checkAll(
                registered.stream().sorted(Comparator.comparing(Class::getName)).toList(), this::planAll);

        for (Map.Entry<String, Object> made : new TreeMap<>(annotatedBeans).entrySet()) {
            // If the registered singleton is still the original instance, the bean has no proxy.
            if (beans.getSingleton(made.getKey()) == made.getValue()) {
                refuseWithoutProxy(made.getKey(), ClassUtils.getUserClass(made.getValue()));
            }
        }

        annotatedBeans.clear();
    }

    /** Builds the plan without holding a lock, because planning may create beans that make calls of their own. */
    private Optional<MethodPlan> createPlan(Method invoked, Class<?> targetClass) {
        Class<?> beanClass = ClassUtils.getUserClass(targetClass);
        Method specific = MethodDeclarations.specific(invoked, beanClass);
        MethodPlan plan = beanClass == targetClass && specific.equals(invoked)
                ? factory.plan(specific, beanClass)
                : find(specific, beanClass);
        return plans.computeIfAbsent(targetClass, key -> new ConcurrentHashMap<>())
                .computeIfAbsent(invoked, key -> Optional.ofNullable(plan));
    }

    private void planAll(Class<?> beanClass) {
        Set<String> taps = new HashSet<>();
        MisuseException.checkAll(MethodDeclarations.candidates(beanClass), method -> {
            MethodPlan plan = find(method, beanClass);
            validateErrorType(plan);
            if (plan != null) {
                plan.taps().beanNames().forEach(taps::add);
            }
        });
        // Spring then destroys a tap, and what the tap needs, only after the beans that may still call it.
        for (String tapped : taps.isEmpty() ? new String[0] : beans.getBeanNamesForType(beanClass, true, false)) {
            taps.forEach(tap -> beans.registerDependentBean(tap, tapped));
        }
    }

    /**
     * Warns about errors that cannot be mapped to a response. A controller may unwrap this Result, but whether any does
     * is not known, so start-up does not fail.
     */
    private void validateErrorType(@Nullable MethodPlan plan) {
        if (plan != null && plan.isRisky()) {
            ErrorCatalogue errors = catalogue();
            Class<?> errorType =
                    errors.partType(requireNonNull(plan.shape().resultType()).getGeneric(1));
            if (validatedErrorTypes.add(errorType) && errors.validator().isMeantForClients(errorType)) {
                ErrorTypeValidator.gaps(errors.reachableVariantsOf(errorType).variants())
                        .values()
                        .forEach(gap -> reporter.advise(gap.in(plan.name())));
                errors.validator().openTypes(errorType, plan.name()).forEach(reporter::advise);
            }
        }
    }

    private void refuseWithoutProxy(String name, Class<?> beanClass) {
        Misuse misuse = new Misuse(
                "its bean '" + name + "' has no proxy, so its annotations do nothing.",
                "Spring proxies no aspect or post-processor, and nothing that is made for an ordered one:"
                        + " inject it there by ObjectProvider or @Lazy.");
        for (Method method : MethodDeclarations.candidates(beanClass)) {
            MethodPlan plan = find(method, beanClass);
            if (plan != null && (plan.isRisky() || plan.isTapped())) {
                reporter.refuse(UnsupportedUsage.of(beanClass, method, misuse, MethodPlanFactory.ANNOTATIONS));
            }
        }
    }

    @Override
    public int getOrder() {
        return LOWEST_PRECEDENCE;
    }
}
