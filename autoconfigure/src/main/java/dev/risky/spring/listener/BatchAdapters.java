package dev.risky.spring.listener;

import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import dev.risky.spring.diagnostics.UnsupportedUsage;
import dev.risky.spring.plan.Declarations;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Finds Spring Batch's method adapters. They are seldom beans, and a step has no getter for them, so this reads its fields. */
final class BatchAdapters {

    private static final String BATCH = "org.springframework.batch.";

    private BatchAdapters() {}

    static boolean mayBeIn(Object object) {
        for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().startsWith(BATCH)) {
                return true;
            }
        }
        return false;
    }

    /** One for each adapter in a job, step or adapter whose method gives a Result. */
    static List<UnsupportedUsage> in(Object bean) {
        Set<Object> parts = Collections.newSetFromMap(new IdentityHashMap<>());
        collect(bean, parts);
        return parts.stream().flatMap(BatchAdapters::usagesIn).toList();
    }

    private static void collect(@Nullable Object part, Set<Object> parts) {
        if (part == null) {
            return;
        }
        if (mayBeIn(part) && parts.add(part)) {
            ReflectionUtils.doWithFields(
                    part.getClass(),
                    field -> collect(field.get(part), parts),
                    field -> field.getDeclaringClass().getName().startsWith(BATCH) && field.trySetAccessible());
        } else if (part instanceof ArrayList<?> delegates) {
            Stream.of(delegates.toArray())
                    .filter(delegate -> !(delegate instanceof List<?>))
                    .forEach(delegate -> collect(delegate, parts));
        }
    }

    private static Stream<UnsupportedUsage> usagesIn(Object part) {
        DirectFieldAccessor fields = new DirectFieldAccessor(part);
        Object target = fields.isReadableProperty("targetObject") && fields.isReadableProperty("targetMethod")
                ? fields.getPropertyValue("targetObject")
                : null;
        if (target == null) {
            return Stream.empty();
        }
        Class<?> beanClass = ClassUtils.getUserClass(AopProxyUtils.ultimateTargetClass(target));
        return Declarations.namingResults(beanClass).stream()
                .filter(method -> method.getName().equals(fields.getPropertyValue("targetMethod")))
                .map(method -> UnsupportedUsage.of(
                        beanClass,
                        method,
                        new Misuse(
                                "Spring Batch's " + Names.of(part.getClass()) + " takes an Err for a success.",
                                "Call it from a lambda in the adapter's place, and end that with unwrap()."),
                        Set.of()));
    }
}
