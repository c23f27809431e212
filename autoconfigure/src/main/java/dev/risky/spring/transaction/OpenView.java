package dev.risky.spring.transaction;

import dev.risky.Result;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** An entity manager that outlives transactions, as open-in-view binds one. A rollback detaches all that it has loaded. */
final class OpenView {

    private static final boolean HAS_JPA = isPresent("org.springframework.orm.jpa.EntityManagerHolder")
            && isPresent("jakarta.persistence.EntityManager");

    private final EntityManagerHolder holder;
    private final boolean hadQueuedWrites;

    private OpenView(EntityManagerHolder holder) {
        this.holder = holder;
        this.hadQueuedWrites = hasQueuedWrites();
    }

    /** Those of this thread that no transaction is using. */
    static List<OpenView> idle() {
        return !HAS_JPA
                ? List.of()
                : TransactionSynchronizationManager.getResourceMap().values().stream()
                        .filter(resource ->
                                resource instanceof EntityManagerHolder bound && !bound.isSynchronizedWithTransaction())
                        .map(resource -> new OpenView((EntityManagerHolder) resource))
                        .toList();
    }

    /** Whether a transaction has taken it since, and has left nothing in it that a later one would flush. */
    boolean wasOnlyRead() {
        return holder.isSynchronizedWithTransaction() && (hadQueuedWrites || !hasQueuedWrites());
    }

    /** Hibernate's pending inserts and deletes. By name, as its SPI differs from version to version. */
    private boolean hasQueuedWrites() {
        Object session = Result.attempt(() -> holder.getEntityManager().getDelegate())
                .toOptional()
                .orElse(null);
        return Boolean.TRUE.equals(call(call(session, "getActionQueue"), "hasAnyQueuedActions"));
    }

    private static @Nullable Object call(@Nullable Object target, String name) {
        Method method = target == null ? null : ReflectionUtils.findMethod(target.getClass(), name);
        return method == null || !method.trySetAccessible() ? null : ReflectionUtils.invokeMethod(method, target);
    }

    private static boolean isPresent(String className) {
        return ClassUtils.isPresent(className, OpenView.class.getClassLoader());
    }
}
