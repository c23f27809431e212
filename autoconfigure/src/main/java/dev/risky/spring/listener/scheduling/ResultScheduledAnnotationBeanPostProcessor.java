package dev.risky.spring.listener.scheduling;

import dev.risky.spring.entry.EntryMethodInvoker;
import dev.risky.spring.entry.EntryMethodInvoker.Audience;
import dev.risky.spring.entry.EntryMethodInvokerRegistry;
import dev.risky.spring.entry.PlainView;
import dev.risky.spring.listener.ListenerMethods;
import dev.risky.spring.listener.ResultAdapting;
import dev.risky.spring.returns.PlainTypes;
import dev.risky.spring.returns.ResultStreams;
import dev.risky.spring.returns.ResultWrappers;
import java.lang.reflect.Method;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.core.KotlinDetector;
import org.springframework.core.ResolvableType;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.scheduling.annotation.ScheduledAnnotationBeanPostProcessor;
import org.springframework.scheduling.config.ScheduledTaskRegistrar;
import org.springframework.scheduling.support.DefaultScheduledTaskObservationConvention;
import org.springframework.scheduling.support.ScheduledMethodRunnable;
import org.springframework.scheduling.support.ScheduledTaskObservationContext;
import org.springframework.scheduling.support.ScheduledTaskObservationConvention;
import org.springframework.scheduling.support.ScheduledTaskObservationDocumentation;
import org.springframework.util.ReflectionUtils;

/** Spring's processor of {@code @Scheduled}, extended so that a job fails when it returns an Err. */
final class ResultScheduledAnnotationBeanPostProcessor extends ScheduledAnnotationBeanPostProcessor
        implements ResultAdapting {

    private static final String KIND = "scheduled";

    private final Map<Object, PlainView> views = Collections.synchronizedMap(new IdentityHashMap<>());
    private final ScheduledTaskRegistrar registrar;
    private BeanFactory beans;

    ResultScheduledAnnotationBeanPostProcessor() {
        this(new ScheduledTaskRegistrar());
    }

    @SuppressWarnings("NullAway.Init") // Spring sets the factory before anything else.
    private ResultScheduledAnnotationBeanPostProcessor(ScheduledTaskRegistrar registrar) {
        super(registrar);
        this.registrar = registrar;
    }

    @Override
    public void setBeanFactory(BeanFactory beanFactory) {
        super.setBeanFactory(beanFactory);
        beans = beanFactory;
    }

    @Override
    protected void processScheduled(Scheduled scheduled, Method method, Object bean) {
        if (method.getReturnType() == void.class || !ListenerMethods.declaresResult(bean, method)) {
            super.processScheduled(scheduled, method, bean);
            return;
        }
        EntryMethodInvokerRegistry invokers = EntryMethodInvokerRegistry.in(beans);
        ListenerMethods.refuseDiscardedResults(bean, method, invokers);
        ResolvableType plain = PlainTypes.of(ListenerMethods.returnType(bean, method));
        if (KotlinDetector.isSuspendingFunction(method)
                || ResultWrappers.awaited(plain) != null
                || ResultStreams.isStream(plain.toClass())) {
            // Spring subscribes to a reactive job itself, and calls createRunnable only for the others.
            PlainView view =
                    views.computeIfAbsent(bean, key -> PlainView.of(bean, KIND, Audience.APPLICATION, invokers));
            super.processScheduled(scheduled, view.methodFor(method), view.object());
        } else {
            super.processScheduled(scheduled, method, bean);
        }
    }

    @Override
    public boolean requiresDestruction(Object bean) {
        return views.containsKey(bean) || super.requiresDestruction(bean);
    }

    /** Spring knows a reactive job by the view, and would not cancel it with the bean. */
    @Override
    public void postProcessBeforeDestruction(Object bean, String beanName) {
        super.postProcessBeforeDestruction(bean, beanName);
        PlainView view = views.remove(bean);
        if (view != null) {
            super.postProcessBeforeDestruction(view.object(), beanName);
        }
    }

    @Override
    protected Runnable createRunnable(Object target, Method method, @Nullable String qualifier) {
        Runnable runnable = super.createRunnable(target, method, qualifier);
        EntryMethodInvoker invoker = invokerFor(target, method);
        return invoker != null && runnable instanceof ScheduledMethodRunnable plain
                ? new ResultScheduledMethodRunnable(plain, invoker)
                : runnable;
    }

    private @Nullable EntryMethodInvoker invokerFor(Object bean, Method method) {
        return method.getReturnType() == void.class
                ? null
                : EntryMethodInvokerRegistry.in(beans).of(KIND, AopProxyUtils.ultimateTargetClass(bean), method);
    }

    /** Spring's runnable drops the returned value inside its observation, where no subclass can reach it. */
    private final class ResultScheduledMethodRunnable extends ScheduledMethodRunnable {

        private static final ScheduledTaskObservationConvention CONVENTION =
                new DefaultScheduledTaskObservationConvention();

        private final EntryMethodInvoker invoker;

        ResultScheduledMethodRunnable(ScheduledMethodRunnable plain, EntryMethodInvoker invoker) {
            super(plain.getTarget(), plain.getMethod(), plain.getQualifier(), registrar::getObservationRegistry);
            this.invoker = invoker;
            ReflectionUtils.makeAccessible(getMethod());
        }

        @Override
        public void run() {
            ScheduledTaskObservationContext context = new ScheduledTaskObservationContext(getTarget(), getMethod());
            ScheduledTaskObservationDocumentation.TASKS_SCHEDULED_EXECUTION
                    .observation(null, CONVENTION, () -> context, registrar.getObservationRegistry())
                    .observe(() -> {
                        invoker.call(() -> ReflectionUtils.invokeMethod(getMethod(), getTarget()));
                        context.setComplete(true);
                    });
        }
    }
}
