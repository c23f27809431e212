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
 * Watches the entities that one read-only call can reach: its arguments, those that it loads or finds, and after a query
 * all that the session holds. Asking Hibernate whether the whole session is dirty would blame the call for its caller's
 * changes, and would make a loop of look-ups quadratic.
 */
final class HibernateEntityChanges implements EntityChanges {

    /** A call that begins a transaction watches all of a session up to this size, which costs about what the transaction does. */
    private static final int SMALL_SESSION = 500;

    private static final ThreadLocal<HibernateEntityChanges> INNERMOST = new ThreadLocal<>();

    private final SessionImplementor session;
    private final @Nullable HibernateEntityChanges outer;
    private final IdentityHashMap<Object, EntitySnapshot> snapshots = new IdentityHashMap<>(4);

    /** What was watching before this call began. A call has one of these for each session. */
    private final @Nullable HibernateEntityChanges callers;

    private boolean written;

    private HibernateEntityChanges(SessionImplementor session, @Nullable HibernateEntityChanges callers) {
        this.session = session;
        this.outer = INNERMOST.get();
        this.callers = callers;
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
        HibernateEntityChanges callers = INNERMOST.get();
        EntityChanges last = UNWATCHED;
        for (ResourceHolderSupport holder : holders(true)) {
            SessionImplementor session = (SessionImplementor)
                    ((EntityManagerHolder) holder).getEntityManager().getDelegate();
            HibernateEventListeners.registerWith(session.getFactory());
            HibernateEntityChanges changes = new HibernateEntityChanges(session, callers);
            if (beganTransaction && changes.context().getNumberOfManagedEntities() <= SMALL_SESSION) {
                changes.watchAll();
            }
            Stream.of(arguments).forEach(changes::found);
            INNERMOST.set(changes);
            last = changes;
        }
        return last;
    }

    /** Hands an event to each read-only call that this thread is in. */
    static void forEachWatching(Consumer<HibernateEntityChanges> action) {
        for (HibernateEntityChanges next = INNERMOST.get(); next != null; next = next.outer) {
            action.accept(next);
        }
    }

    /** For an entity that may have been seen before. Anything that is not in this session is passed over. */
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

    /** For a persist, merge or remove. One that a flush cascades to is the caller's. */
    void wrote(@Nullable Object object) {
        Object entity = entityIn(object);
        written |=
                entity != null && context().getCascadeLevel() == 0 && context().getEntry(entity) != null;
    }

    boolean flushesBeforeQueries() {
        return !session.getHibernateFlushMode().lessThan(FlushMode.AUTO);
    }

    /** A flush makes a changed entity look clean, so changes are noted first. */
    void beforeFlush() {
        written = isChanged();
    }

    /** A flush changes entities too, by versions and callbacks. It has just visited all of them, so this may as well. */
    void watchAll() {
        for (Map.Entry<Object, EntityEntry> managed : context().reentrantSafeEntityEntries()) {
            loaded(managed.getKey());
        }
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    public boolean hasChanged() {
        return isChanged() || (outer != callers && requireNonNull(outer).hasChanged());
    }

    @Override
    public void close() {
        INNERMOST.set(callers);
    }

    private boolean isChanged() {
        return written || snapshots.values().stream().anyMatch(EntitySnapshot::hasChanged);
    }

    private PersistenceContext context() {
        return session.getPersistenceContextInternal();
    }

    /** Null for a proxy that has not been loaded. */
    private static @Nullable Object entityIn(@Nullable Object object) {
        return object != null && Hibernate.isInitialized(object) ? Hibernate.unproxy(object) : null;
    }
}
