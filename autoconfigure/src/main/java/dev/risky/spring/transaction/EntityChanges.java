package dev.risky.spring.transaction;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.transaction.support.ResourceHolderSupport;
import org.springframework.util.ClassUtils;

/**
 * Detects whether work that is declared read-only has changed a JPA entity. An Err from read-only work does not clear
 * the entity manager, so a later flush would store such a change.
 */
interface EntityChanges extends AutoCloseable {

    /** Reports no changes, for work that needs no watching or whose JPA provider cannot be watched. */
    EntityChanges UNWATCHED = new EntityChanges() {};

    boolean HAS_HIBERNATE = Stream.of("org.springframework.orm.jpa.EntityManagerHolder", "org.hibernate.Session")
            .allMatch(name -> ClassUtils.isPresent(name, EntityChanges.class.getClassLoader()));

    /** Returns this thread's entity managers that no transaction is using, such as the one that open-in-view binds. */
    static List<ResourceHolderSupport> idleEntityManagers() {
        return HAS_HIBERNATE ? HibernateEntityChanges.holders(false) : List.of();
    }

    /** Starts to watch the entity managers that are in the current transaction. */
    static EntityChanges watch(Object[] arguments, boolean beganTransaction) {
        return HAS_HIBERNATE ? HibernateEntityChanges.watch(arguments, beganTransaction) : UNWATCHED;
    }

    default boolean hasChanged() {
        return false;
    }

    @Override
    default void close() {}
}
