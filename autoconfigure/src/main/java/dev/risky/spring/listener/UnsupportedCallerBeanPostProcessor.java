package dev.risky.spring.listener;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.BeanTypes;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.diagnostics.UnsupportedUsageReporter;
import dev.risky.spring.plan.MethodDeclarations;
import dev.risky.spring.returns.ReturnShape;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.scheduling.annotation.AsyncAnnotationBeanPostProcessor;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Refuses each method that gives a Result to a caller which Risky knows of, and has no adapter for. */
final class UnsupportedCallerBeanPostProcessor
        implements BeanPostProcessor, SmartInitializingSingleton, ApplicationListener<ContextRefreshedEvent> {

    private static final String ASYNC = "org.springframework.scheduling.annotation.Async";
    static final String SCHEDULED = "org.springframework.scheduling.annotation.Scheduled";

    private static final List<String> UNADAPTED = List.of(
            "org.springframework.amqp.client.annotation.AmqpListener",
            "org.springframework.data.redis.annotation.RedisListener",
            "org.springframework.integration.annotation.UseSpelInvoker",
            "org.springframework.pulsar.annotation.PulsarListener",
            "io.awspring.cloud.sqs.annotation.SqsHandler",
            "io.awspring.cloud.sqs.annotation.SqsListener",
            "org.jobrunr.jobs.annotations.Recurring");

    private final ConfigurableListableBeanFactory beans;
    private final UnsupportedUsageReporter reporter;
    private final Set<Class<?>> checked = ConcurrentHashMap.newKeySet();

    private final SingletonSupplier<Boolean> hasAnnotatedCallers = SingletonSupplier.of(this::findAnnotatedCallers);

    UnsupportedCallerBeanPostProcessor(ConfigurableListableBeanFactory beans, UnsupportedUsageReporter reporter) {
        this.beans = beans;
        this.reporter = reporter;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        check(ClassUtils.getUserClass(bean));
        if (BatchAdapterValidator.mayBeIn(bean)) {
            reporter.refuseAll(BatchAdapterValidator.in(bean));
        }
        if ((bean instanceof Function<?, ?> || bean instanceof Supplier<?> || bean instanceof BiFunction<?, ?, ?>)
                && beans.containsBean("functionCatalog")) {
            CloudFunctionValidator.in(bean, beanName, beans).ifPresent(reporter::refuse);
        }
        return bean;
    }

    @Override
    public void onApplicationEvent(ContextRefreshedEvent event) {
        if (!event.getApplicationContext().containsLocalBean(ListenerMethodInvokerRegistry.NAME)) {
            reporter.refuseAll(ChildContextCallerValidator.in(event.getApplicationContext()));
        }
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
        for (String annotation : UNADAPTED) {
            if (annotations.isPresent(annotation)) {
                refuse(
                        beanClass,
                        method,
                        annotation,
                        new Misuse(
                                "the caller behind @" + ClassUtils.getShortName(annotation)
                                        + " takes an Err for a success.",
                                ListenerMethods.UNWRAP));
            }
        }
    }

    /** Most applications have none, and are spared a look at every method. */
    private boolean findAnnotatedCallers() {
        boolean found = isAsyncOn() || hasOwnScheduling();
        for (String annotation : UNADAPTED) {
            found = found
                    || requireNonNull(beans.getBeanClassLoader()).getResource(annotation.replace('.', '/') + ".class")
                            != null;
        }
        return found;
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
