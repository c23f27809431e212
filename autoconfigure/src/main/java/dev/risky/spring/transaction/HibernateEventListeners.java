package dev.risky.spring.transaction;

import static dev.risky.spring.transaction.HibernateEntityChanges.forEachWatching;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.DeleteContext;
import org.hibernate.event.spi.DeleteEvent;
import org.hibernate.event.spi.DeleteEventListener;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.MergeContext;
import org.hibernate.event.spi.MergeEvent;
import org.hibernate.event.spi.MergeEventListener;
import org.hibernate.event.spi.PersistContext;
import org.hibernate.event.spi.PersistEvent;
import org.hibernate.event.spi.PersistEventListener;

/**
 * Forwards Hibernate's events to {@link HibernateEntityChanges}. The listeners are registered at the first call that
 * needs them, so an application without such a call has none.
 */
final class HibernateEventListeners {

    private static final Set<SessionFactoryImplementor> REGISTERED = Collections.newSetFromMap(new WeakHashMap<>());

    private HibernateEventListeners() {}

    static synchronized void registerWith(SessionFactoryImplementor factory) {
        if (REGISTERED.add(factory)) {
            EventListenerRegistry registry = factory.getEventEngine().getListenerRegistry();
            registry.prependListeners(EventType.AUTO_FLUSH, event -> atAutoFlush(HibernateEntityChanges::beforeFlush));
            registry.appendListeners(EventType.AUTO_FLUSH, event -> atAutoFlush(HibernateEntityChanges::watchAll));
            registry.prependListeners(EventType.FLUSH, event -> forEachWatching(HibernateEntityChanges::beforeFlush));
            registry.appendListeners(EventType.FLUSH, event -> forEachWatching(HibernateEntityChanges::watchAll));
            registry.appendListeners(
                    EventType.LOAD, (event, type) -> forEachWatching(changes -> changes.found(event.getResult())));
            registry.appendListeners(
                    EventType.POST_LOAD, event -> forEachWatching(changes -> changes.loaded(event.getEntity())));
            WriteListener writes = new WriteListener();
            registry.appendListeners(EventType.PERSIST, writes);
            registry.appendListeners(EventType.MERGE, writes);
            registry.appendListeners(EventType.DELETE, writes);
        }
    }

    /**
     * Runs the action only where a query flushes. Hibernate raises the auto-flush event for each query, even in a
     * session that never flushes before queries.
     */
    private static void atAutoFlush(Consumer<HibernateEntityChanges> action) {
        forEachWatching(changes -> {
            if (changes.flushesBeforeQueries()) {
                action.accept(changes);
            }
        });
    }

    /**
     * Records each persist, merge and remove. The overloads with a context are empty, because they report cascades,
     * whose root entity has been recorded already.
     */
    private static final class WriteListener implements PersistEventListener, MergeEventListener, DeleteEventListener {

        @Override
        public void onPersist(PersistEvent event) {
            forEachWatching(changes -> changes.wrote(event.getObject()));
        }

        @Override
        public void onPersist(PersistEvent event, PersistContext cascade) {}

        @Override
        public void onMerge(MergeEvent event) {
            forEachWatching(changes -> changes.wrote(event.getResult()));
        }

        @Override
        public void onMerge(MergeEvent event, MergeContext cascade) {}

        @Override
        public void onDelete(DeleteEvent event) {
            forEachWatching(changes -> changes.wrote(event.getObject()));
        }

        @Override
        public void onDelete(DeleteEvent event, DeleteContext cascade) {}
    }
}
