package dev.risky.spring.transaction;

import static dev.risky.spring.transaction.HibernateEntityChanges.forEachWatching;

import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Consumer;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.event.service.spi.EventListenerRegistry;
import org.hibernate.event.spi.AutoFlushEvent;
import org.hibernate.event.spi.AutoFlushEventListener;
import org.hibernate.event.spi.DeleteContext;
import org.hibernate.event.spi.DeleteEvent;
import org.hibernate.event.spi.DeleteEventListener;
import org.hibernate.event.spi.EventType;
import org.hibernate.event.spi.FlushEvent;
import org.hibernate.event.spi.FlushEventListener;
import org.hibernate.event.spi.LoadEvent;
import org.hibernate.event.spi.LoadEventListener;
import org.hibernate.event.spi.MergeContext;
import org.hibernate.event.spi.MergeEvent;
import org.hibernate.event.spi.MergeEventListener;
import org.hibernate.event.spi.PersistContext;
import org.hibernate.event.spi.PersistEvent;
import org.hibernate.event.spi.PersistEventListener;
import org.hibernate.event.spi.PostLoadEvent;
import org.hibernate.event.spi.PostLoadEventListener;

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
            Before before = new Before();
            registry.prependListeners(EventType.AUTO_FLUSH, before);
            registry.prependListeners(EventType.FLUSH, before);
            After after = new After();
            registry.appendListeners(EventType.AUTO_FLUSH, after);
            registry.appendListeners(EventType.FLUSH, after);
            registry.appendListeners(EventType.LOAD, after);
            registry.appendListeners(EventType.POST_LOAD, after);
            registry.appendListeners(EventType.PERSIST, after);
            registry.appendListeners(EventType.MERGE, after);
            registry.appendListeners(EventType.DELETE, after);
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

    private static final class Before implements AutoFlushEventListener, FlushEventListener {
        @Override
        public void onAutoFlush(AutoFlushEvent event) {
            atAutoFlush(HibernateEntityChanges::beforeFlush);
        }

        @Override
        public void onFlush(FlushEvent event) {
            forEachWatching(HibernateEntityChanges::beforeFlush);
        }
    }

    /**
     * Listens after Hibernate's own listeners. The overloads with a context are empty, because they report cascades,
     * whose root entity has been recorded already.
     */
    private static final class After
            implements AutoFlushEventListener,
                    FlushEventListener,
                    LoadEventListener,
                    PostLoadEventListener,
                    PersistEventListener,
                    MergeEventListener,
                    DeleteEventListener {
        @Override
        public void onAutoFlush(AutoFlushEvent event) {
            atAutoFlush(HibernateEntityChanges::watchAll);
        }

        @Override
        public void onFlush(FlushEvent event) {
            forEachWatching(HibernateEntityChanges::watchAll);
        }

        @Override
        public void onLoad(LoadEvent event, LoadType type) {
            forEachWatching(changes -> changes.found(event.getResult()));
        }

        @Override
        public void onPostLoad(PostLoadEvent event) {
            forEachWatching(changes -> changes.loaded(event.getEntity()));
        }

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
