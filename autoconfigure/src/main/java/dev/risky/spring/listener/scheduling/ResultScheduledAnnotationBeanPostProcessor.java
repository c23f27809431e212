package dev.risky.spring.listener.scheduling;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.listener.ListenerMethodInvoker;
import dev.risky.spring.listener.ListenerMethodInvokerRegistry;
import dev.risky.spring.listener.ResultAdapting;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.BeanFactory;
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
        // A reactive method gets no runnable, so it must be checked here.
        ListenerMethodInvoker invoker = invokerFor(bean, method);
        if (invoker != null && invoker.valueType().toClass().getName().startsWith("reactor.core.publisher.")) {
            ListenerMethodInvokerRegistry.in(beans)
                    .refuse(
                            AopProxyUtils.ultimateTargetClass(bean),
                            method,
                            new Misuse(
                                    "the scheduler subscribes to no publisher inside a Result.",
                                    "Return the publisher itself."));
        }
        super.processScheduled(scheduled, method, bean);
    }

    @Override
    protected Runnable createRunnable(Object target, Method method, @Nullable String qualifier) {
        Runnable runnable = super.createRunnable(target, method, qualifier);
        ListenerMethodInvoker invoker = invokerFor(target, method);
        return invoker != null && runnable instanceof ScheduledMethodRunnable plain
                ? new ResultScheduledMethodRunnable(plain, invoker)
                : runnable;
    }

    private @Nullable ListenerMethodInvoker invokerFor(Object bean, Method method) {
        return method.getReturnType() == void.class
                ? null
                : ListenerMethodInvokerRegistry.in(beans)
                        .of("scheduled", AopProxyUtils.ultimateTargetClass(bean), method);
    }

    /** Spring's runnable drops the returned value inside its observation, where no subclass can reach it. */
    private final class ResultScheduledMethodRunnable extends ScheduledMethodRunnable {

        private static final ScheduledTaskObservationConvention CONVENTION =
                new DefaultScheduledTaskObservationConvention();

        private final ListenerMethodInvoker invoker;

        ResultScheduledMethodRunnable(ScheduledMethodRunnable plain, ListenerMethodInvoker invoker) {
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
