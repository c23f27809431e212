package dev.risky.spring.listener;

import static java.util.Objects.requireNonNull;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.Shortfalls;
import dev.risky.spring.plan.Declarations;
import dev.risky.spring.plan.ReturnShape;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationListener;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.util.ClassUtils;
import org.springframework.util.function.SingletonSupplier;

/** Names each method that gives a Result to a caller which Risky knows of, and cannot teach. */
final class OtherCallers implements BeanPostProcessor, ApplicationListener<ContextRefreshedEvent> {

    static final String UNWRAP = "Let it declare the plain type, and end with unwrap().";

    private static final String ASYNC = "org.springframework.scheduling.annotation.Async";
    static final String SCHEDULED = "org.springframework.scheduling.annotation.Scheduled";

    private static final List<String> UNTAUGHT = List.of(
            "org.springframework.amqp.client.annotation.AmqpListener",
            "org.springframework.data.redis.annotation.RedisListener",
            "org.springframework.integration.annotation.UseSpelInvoker",
            "org.springframework.pulsar.annotation.PulsarListener",
            "io.awspring.cloud.sqs.annotation.SqsListener",
            "org.jobrunr.jobs.annotations.Recurring");

    private final ConfigurableListableBeanFactory beans;
    private final Shortfalls shortfalls;
    private final Set<Class<?>> checked = ConcurrentHashMap.newKeySet();

    private final SingletonSupplier<Boolean> hasAnnotatedCallers = SingletonSupplier.of(this::findAnnotatedCallers);

    OtherCallers(ConfigurableListableBeanFactory beans, Shortfalls shortfalls) {
        this.beans = beans;
        this.shortfalls = shortfalls;
    }

    @Override
    public Object postProcessBeforeInitialization(Object bean, String beanName) {
        Class<?> beanClass = ClassUtils.getUserClass(bean);
        if (hasAnnotatedCallers.obtain() && checked.add(beanClass)) {
            for (Method method : Declarations.namingResults(beanClass)) {
                check(method, beanClass);
            }
        }
        if (BatchAdapters.mayBeIn(bean)) {
            shortfalls.report(BatchAdapters.in(bean));
        }
        if ((bean instanceof Function<?, ?> || bean instanceof Supplier<?> || bean instanceof BiFunction<?, ?, ?>)
                && beans.containsBean("functionCatalog")) {
            shortfalls.report(CloudFunctions.in(beanName, beans));
        }
        return bean;
    }

    @Override
    public void onApplicationEvent(ContextRefreshedEvent event) {
        if (!event.getApplicationContext().containsLocalBean(Edges.NAME)) {
            shortfalls.report(ChildCallers.in(event.getApplicationContext()));
        }
    }

    private void check(Method method, Class<?> beanClass) {
        String name = Names.of(beanClass, method);
        if (Declarations.isCovered(method, beanClass, ASYNC)
                && isAsyncOn()
                && !requireNonNull(ReturnShape.of(method, beanClass)).isLater()) {
            report(
                    name,
                    "it is @Async, so Spring refuses each call and the body never runs.",
                    "Return CompletableFuture<Result<T, E>>.");
        }
        if (Declarations.isCovered(method, beanClass, SCHEDULED) && hasOwnScheduling()) {
            report(name, "the application's own processor of @Scheduled takes an Err for a success.", UNWRAP);
        }
        for (String annotation : UNTAUGHT) {
            if (Declarations.isCovered(method, beanClass, annotation)) {
                report(
                        name,
                        "the caller behind @" + ClassUtils.getShortName(annotation) + " takes an Err for a success.",
                        UNWRAP);
            }
        }
    }

    /** Most applications have none, and are spared a look at every method. */
    private boolean findAnnotatedCallers() {
        boolean found = isAsyncOn() || hasOwnScheduling();
        for (String annotation : UNTAUGHT) {
            found = found
                    || requireNonNull(beans.getBeanClassLoader()).getResource(annotation.replace('.', '/') + ".class")
                            != null;
        }
        return found;
    }

    private boolean isAsyncOn() {
        return Processors.nameOf(Processors.ASYNC, beans) != null;
    }

    private boolean hasOwnScheduling() {
        String name = Processors.nameOf(Processors.SCHEDULED, beans);
        return name != null && !beans.isTypeMatch(name, ScheduledJobs.class);
    }

    private void report(String name, String fault, String fix) {
        shortfalls.report(List.of(new Misuse(fault, fix).in(name)));
    }
}
