package dev.risky.spring.transaction;

import java.util.List;
import java.util.stream.Stream;
import org.springframework.transaction.support.ResourceHolderSupport;
import org.springframework.util.ClassUtils;

/**
 * Tells whether read-only work has changed a JPA entity all the same. Its Err leaves the entity manager alone, so a
 * later flush would store such a change.
 */
interface EntityChanges extends AutoCloseable {

    /** For work that needs no watching, or whose provider cannot be watched. */
    EntityChanges UNWATCHED = new EntityChanges() {};

    boolean HAS_HIBERNATE = Stream.of("org.springframework.orm.jpa.EntityManagerHolder", "org.hibernate.Session")
            .allMatch(name -> ClassUtils.isPresent(name, EntityChanges.class.getClassLoader()));

    /** The entity managers of this thread that no transaction is using, as open-in-view binds one. */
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
