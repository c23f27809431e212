package dev.risky.spring.transaction;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.hibernate.FlushMode;
import org.hibernate.Hibernate;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.PersistenceContext;
import org.hibernate.engine.spi.SessionImplementor;
import org.hibernate.engine.spi.Status;
import org.jspecify.annotations.Nullable;
import org.springframework.orm.jpa.EntityManagerHolder;
import org.springframework.transaction.support.ResourceHolderSupport;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * Watches the entities that one read-only call can reach: its arguments, the entities that it loads or finds, and,
 * after a query, every entity in the session. {@code Session.isDirty} would blame the call for its caller's changes,
 * and would make a loop of look-ups quadratic.
 */
final class HibernateEntityChanges implements EntityChanges {

    /**
     * A call that begins a transaction watches every entity of a session up to this size. Doing so costs about as much
     * as the transaction itself.
     */
    private static final int SMALL_SESSION = 500;

    private static final ThreadLocal<HibernateEntityChanges> INNERMOST = new ThreadLocal<>();

    private final SessionImplementor session;
    private final @Nullable HibernateEntityChanges outer;
    private final IdentityHashMap<Object, EntitySnapshot> snapshots = new IdentityHashMap<>(4);

    /**
     * The innermost watcher before this call began. It differs from {@code outer} when the call has several sessions,
     * because each session has its own watcher.
     */
    private final @Nullable HibernateEntityChanges previous;

    private boolean written;

    private HibernateEntityChanges(SessionImplementor session, @Nullable HibernateEntityChanges previous) {
        this.session = session;
        this.outer = INNERMOST.get();
        this.previous = previous;
    }

    static List<ResourceHolderSupport> holders(boolean inTransaction) {
        List<ResourceHolderSupport> holders = new ArrayList<>();
        for (Object resource :
                TransactionSynchronizationManager.getResourceMap().values()) {
            if (resource instanceof EntityManagerHolder holder
                    && holder.isSynchronizedWithTransaction() == inTransaction
                    && holder.getEntityManager().getDelegate() instanceof SessionImplementor) {
                holders.add(holder);
            }
        }
        return holders;
    }

    static EntityChanges watch(Object[] arguments, boolean beganTransaction) {
        HibernateEntityChanges previous = INNERMOST.get();
        EntityChanges last = UNWATCHED;
        for (ResourceHolderSupport holder : holders(true)) {
            SessionImplementor session = (SessionImplementor)
                    ((EntityManagerHolder) holder).getEntityManager().getDelegate();
            HibernateEventListeners.registerWith(session.getFactory());
            HibernateEntityChanges changes = new HibernateEntityChanges(session, previous);
            if (beganTransaction && changes.context().getNumberOfManagedEntities() <= SMALL_SESSION) {
                changes.watchAll();
            }
            Stream.of(arguments).forEach(changes::found);
            INNERMOST.set(changes);
            last = changes;
        }
        return last;
    }

    /** Passes an event to the watchers of every read-only call in progress on this thread. */
    static void forEachWatching(Consumer<HibernateEntityChanges> action) {
        for (HibernateEntityChanges next = INNERMOST.get(); next != null; next = next.outer) {
            action.accept(next);
        }
    }

    /** Starts to watch an entity, unless it is watched already. An object that is not in this session is ignored. */
    void found(@Nullable Object object) {
        Object entity = entityIn(object);
        if (entity != null && !snapshots.containsKey(entity)) {
            loaded(entity);
        }
    }

    void loaded(Object entity) {
        EntityEntry entry = context().getEntry(entity);
        if (entry != null && entry.getStatus() == Status.MANAGED) {
            snapshots.put(entity, new EntitySnapshot(entity, entry, session.getFactory()));
        }
    }

    /**
     * Records a persist, merge or remove. An operation that a flush cascades is ignored, because it belongs to the
     * caller.
     */
    void wrote(@Nullable Object object) {
        Object entity = entityIn(object);
        written |=
                entity != null && context().getCascadeLevel() == 0 && context().getEntry(entity) != null;
    }

    boolean flushesBeforeQueries() {
        return !session.getHibernateFlushMode().lessThan(FlushMode.AUTO);
    }

    /** Records the changes so far, because a flush makes a changed entity look clean. */
    void beforeFlush() {
        written = isChanged();
    }

    /**
     * Takes a new snapshot of every managed entity. A flush needs this, because it changes entities through versions
     * and callbacks. The flush has just visited every entity, so the extra cost is in proportion.
     */
    void watchAll() {
        for (Map.Entry<Object, EntityEntry> managed : context().reentrantSafeEntityEntries()) {
            loaded(managed.getKey());
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean hasChanged() {
        return isChanged() || (outer != previous && requireNonNull(outer).hasChanged());
    }

    @Override
    public void close() {
        INNERMOST.set(previous);
    }

    private boolean isChanged() {
        return written || snapshots.values().stream().anyMatch(EntitySnapshot::hasChanged);
    }

    private PersistenceContext context() {
        return session.getPersistenceContextInternal();
    }

    /** Returns the entity behind a possible Hibernate proxy, or null if the proxy has not been loaded. */
    private static @Nullable Object entityIn(@Nullable Object object) {
        return object != null && Hibernate.isInitialized(object) ? Hibernate.unproxy(object) : null;
    }
}
