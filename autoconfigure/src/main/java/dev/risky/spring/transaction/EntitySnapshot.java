package dev.risky.spring.transaction;

import java.util.BitSet;
import org.hibernate.bytecode.enhance.spi.LazyPropertyInitializer;
import org.hibernate.collection.spi.PersistentCollection;
import org.hibernate.engine.spi.EntityEntry;
import org.hibernate.engine.spi.SessionFactoryImplementor;
import org.hibernate.type.Type;
import org.jspecify.annotations.Nullable;

/** Holds a copy of a managed entity's property values, so that later changes can be detected. */
final class EntitySnapshot {

    private final Object entity;
    private final EntityEntry entry;
    private final Type[] types;
    private final @Nullable Object[] values;
    private final BitSet dirtyCollections = new BitSet(0);

    EntitySnapshot(Object entity, EntityEntry entry, SessionFactoryImplementor factory) {
        this.entity = entity;
        this.entry = entry;
        this.types = entry.getPersister().getPropertyTypes();
        this.values = entry.getPersister().getValues(entity);
        for (int index = 0; index < values.length; index++) {
            Object value = values[index];
            dirtyCollections.set(index, isDirtyCollection(value));
            if (isFetched(value) && types[index].isMutable() && !types[index].isAssociationType()) {
                Object copy = types[index].deepCopy(value, factory);
                // A converted value without equals() differs from every copy. Keep the value itself, so that at least
                // its replacement is detected.
                values[index] = isSame(types[index], value, copy) ? copy : value;
            }
        }
    }

    /** Returns whether the entity has changed since the snapshot, in a way that a flush would store. */
    boolean hasChanged() {
        Object[] stored = entry.getLoadedState();
        if (stored == null) {
            return false;
        }
        Object[] current = entry.getPersister().getValues(entity);
        for (int index = 0; index < current.length; index++) {
            if ((isDirtyCollection(current[index]) && !dirtyCollections.get(index))
                    || (isFetched(values[index])
                            && !isSame(types[index], values[index], current[index])
                            && !isSame(types[index], stored[index], current[index]))) {
                return true;
            }
        }
        return false;
    }

    @SuppressWarnings("ReferenceEquality") // A session has one instance of each entity and collection.
    private static boolean isSame(Type type, @Nullable Object one, @Nullable Object other) {
        return one == other
                || (!type.isAssociationType() && isFetched(one) && isFetched(other) && type.isEqual(one, other));
    }

    private static boolean isFetched(@Nullable Object value) {
        return !LazyPropertyInitializer.UNFETCHED_PROPERTY.equals(value);
    }

    private static boolean isDirtyCollection(@Nullable Object value) {
        return value instanceof PersistentCollection<?> collection && collection.isDirty();
    }
}
