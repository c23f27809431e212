package dev.risky.spring.listener;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.compat.ForeignObjects;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.plan.MethodDeclarations;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.util.ClassUtils;
import org.springframework.util.MethodInvoker;

/**
 * Finds the adapters that call a method by its name, and ignore what it returns or send that as a reply. They are
 * seldom beans, and a step or a container has no getter for them, so this class reads the fields of such a bean.
 */
final class MethodAdapterValidator {

    private static final List<String> LIBRARIES = List.of(
            "org.springframework.batch.",
            "org.springframework.amqp.rabbit.listener.",
            "org.springframework.jms.listener.",
            "org.springframework.data.redis.listener.");

    /** The fields in which an adapter keeps its object, and the name of the method or a map to such names. */
    private record Fields(ForeignMember object, ForeignMember method) {}

    private static final List<Fields> ADAPTERS = List.of(
            new Fields(ForeignMember.BATCH_5_TARGET_OBJECT, ForeignMember.BATCH_5_TARGET_METHOD),
            new Fields(ForeignMember.BATCH_6_TARGET_OBJECT, ForeignMember.BATCH_6_TARGET_METHOD),
            new Fields(ForeignMember.RABBIT_ADAPTER_DELEGATE, ForeignMember.RABBIT_ADAPTER_METHOD),
            new Fields(ForeignMember.RABBIT_ADAPTER_DELEGATE, ForeignMember.RABBIT_ADAPTER_METHODS_BY_QUEUE),
            new Fields(ForeignMember.JMS_ADAPTER_DELEGATE, ForeignMember.JMS_ADAPTER_METHOD),
            new Fields(ForeignMember.REDIS_ADAPTER_DELEGATE, ForeignMember.REDIS_ADAPTER_METHOD));

    private MethodAdapterValidator() {}

    /** Returns a finding for each adapter in the bean whose method returns a Result. */
    static List<UnsupportedUsage> in(Object bean) {
        List<UnsupportedUsage> found = new ArrayList<>();
        // Quartz's jobs and Spring's MethodInvokingRunnable are such invokers. The factory bean passes its value on.
        if (bean instanceof MethodInvoker invoker
                && !(bean instanceof org.springframework.beans.factory.config.MethodInvokingFactoryBean)) {
            addFindings(bean, invoker.getTargetObject(), invoker.getTargetMethod(), found);
        }
        for (String library : LIBRARIES) {
            for (Object part :
                    ForeignObjects.isFrom(bean, library) ? ForeignObjects.reachableFrom(bean, library) : Set.of()) {
                ADAPTERS.stream()
                        .filter(fields -> fields.object().isOwner(part))
                        .forEach(fields -> addFindings(
                                part, fields.object().get(part), fields.method().get(part), found));
            }
        }
        return found;
    }

    private static void addFindings(
            Object adapter, @Nullable Object target, @Nullable Object names, List<UnsupportedUsage> found) {
        if (target == null) {
            return;
        }
        Class<?> beanClass = ClassUtils.getUserClass(AopProxyUtils.ultimateTargetClass(target));
        Misuse misuse = new Misuse(
                "a " + Names.of(adapter.getClass()) + " calls it by name, and takes an Err for a success.",
                "Declare the plain type and end with unwrap(), or give that adapter PlainViews.of(bean).");
        for (Method method : MethodDeclarations.returningResults(beanClass)) {
            if (names instanceof Map<?, ?> byQueue
                    ? byQueue.containsValue(method.getName())
                    : method.getName().equals(names)) {
                found.add(UnsupportedUsage.of(beanClass, method, misuse, Set.of()));
            }
        }
    }
}
