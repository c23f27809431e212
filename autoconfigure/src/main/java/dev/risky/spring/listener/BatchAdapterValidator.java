package dev.risky.spring.listener;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.compat.ForeignMember;
import dev.risky.spring.compat.ForeignObjects;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.plan.MethodDeclarations;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.util.ClassUtils;

/** Finds Spring Batch's method adapters. They are seldom beans, and a step has no getter for them, so this reads its fields. */
final class BatchAdapterValidator {

    private static final String BATCH = "org.springframework.batch.";

    private BatchAdapterValidator() {}

    static boolean mayBeIn(Object bean) {
        return ForeignObjects.isFrom(bean, BATCH);
    }

    /** One for each adapter in a job, step or adapter whose method gives a Result. */
    static List<UnsupportedUsage> in(Object bean) {
        boolean isBatch6 = ClassUtils.isPresent(
                BATCH + "infrastructure.item.ItemReader", BatchAdapterValidator.class.getClassLoader());
        ForeignMember object = isBatch6 ? ForeignMember.BATCH_6_TARGET_OBJECT : ForeignMember.BATCH_5_TARGET_OBJECT;
        ForeignMember method = isBatch6 ? ForeignMember.BATCH_6_TARGET_METHOD : ForeignMember.BATCH_5_TARGET_METHOD;
        object.require();
        return ForeignObjects.reachableFrom(bean, BATCH).stream()
                .filter(object::isOwner)
                .flatMap(adapter -> usagesIn(adapter, object.get(adapter), method.get(adapter)))
                .toList();
    }

    private static Stream<UnsupportedUsage> usagesIn(
            Object part, @Nullable Object target, @Nullable Object methodName) {
        if (target == null) {
            return Stream.empty();
        }
        Class<?> beanClass = ClassUtils.getUserClass(AopProxyUtils.ultimateTargetClass(target));
        return MethodDeclarations.namingResults(beanClass).stream()
                .filter(method -> method.getName().equals(methodName))
                .map(method -> UnsupportedUsage.of(
                        beanClass,
                        method,
                        new Misuse(
                                "Spring Batch's " + Names.of(part.getClass()) + " takes an Err for a success.",
                                "Call it from a lambda in the adapter's place, and end that with unwrap()."),
                        Set.of()));
    }
}
