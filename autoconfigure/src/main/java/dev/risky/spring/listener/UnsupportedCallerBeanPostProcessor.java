package dev.risky.spring.listener;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.BeanTypes;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.scheduling.annotation.AsyncAnnotationBeanPostProcessor;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Refuses the callers that an entry annotation does not reveal: {@code @Async}, a scheduler of the application's own,
 * adapters that call a method by name, and Spring Cloud Function.
 */
final class UnsupportedCallerBeanPostProcessor implements BeanPostProcessor, SmartInitializingSingleton {

    private static final String ASYNC = "org.springframework.scheduling.annotation.Async";
    private static final String SCHEDULED = "org.springframework.scheduling.annotation.Scheduled";

    private final ConfigurableListableBeanFactory beans;
    private final UnsupportedUsageReporter reporter;
    private final Set<Class<?>> checked = ConcurrentHashMap.newKeySet();

    /** Most applications have neither, and are spared a look at every method. */
    private final SingletonSupplier<Boolean> hasAnnotatedCallers =
            SingletonSupplier.of(() -> isAsyncOn() || hasOwnScheduling());

    UnsupportedCallerBeanPostProcessor(ConfigurableListableBeanFactory beans, UnsupportedUsageReporter reporter) {
        this.beans = beans;
        this.reporter = reporter;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        check(ClassUtils.getUserClass(bean));
        reporter.refuseAll(MethodAdapterValidator.in(bean));
        if ((bean instanceof Function<?, ?> || bean instanceof Supplier<?> || bean instanceof BiFunction<?, ?, ?>)
                && beans.containsBean("functionCatalog")) {
            CloudFunctionValidator.in(bean, beanName, beans).ifPresent(reporter::refuse);
        }
        return bean;
    }

    @Override
    public void afterSingletonsInstantiated() {
        if (hasAnnotatedCallers.obtain()) {
            BeanTypes.notYetCreated(beans).forEach(this::check);
        }
    }

    private void check(Class<?> beanClass) {
        if (hasAnnotatedCallers.obtain() && !checked.contains(beanClass)) {
            MethodDeclarations.namingResults(beanClass).forEach(method -> check(method, beanClass));
            checked.add(beanClass);
        }
    }

    private void check(Method method, Class<?> beanClass) {
        if (MethodDeclarations.isReachable(method)
                && MethodDeclarations.isCovered(method, beanClass, ASYNC)
                && isAsyncOn()
                && !requireNonNull(ReturnShape.of(method, beanClass)).isLater()) {
            refuse(
                    beanClass,
                    method,
                    ASYNC,
                    new Misuse(
                            "it is @Async, so Spring refuses each call and the body never runs.",
                            "Return CompletableFuture<Result<T, E>>."));
        }
        MergedAnnotations annotations = MethodDeclarations.annotations(method);
        if (annotations.isPresent(SCHEDULED) && hasOwnScheduling()) {
            refuse(
                    beanClass,
                    method,
                    SCHEDULED,
                    new Misuse(
                            "the application's own processor of @Scheduled takes an Err for a success.",
                            ListenerMethods.UNWRAP));
        }
    }

    private boolean isAsyncOn() {
        return beans.getBeanNamesForType(AsyncAnnotationBeanPostProcessor.class, true, false).length > 0;
    }

    private boolean hasOwnScheduling() {
        return Stream.of(beans.getBeanNamesForType(ScheduledAnnotationBeanPostProcessor.class, true, false))
                .anyMatch(name -> !beans.isTypeMatch(name, ResultAdapting.class));
    }

    private void refuse(Class<?> beanClass, Method method, String annotation, Misuse misuse) {
        reporter.refuse(UnsupportedUsage.of(beanClass, method, misuse, Set.of(ClassUtils.getShortName(annotation))));
    }
}
