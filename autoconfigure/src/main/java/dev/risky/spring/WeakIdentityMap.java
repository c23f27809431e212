package dev.risky.spring;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Maps weakly referenced keys to values, comparing keys by identity. {@code WeakHashMap} and Spring's
 * {@code ConcurrentReferenceHashMap} compare keys with {@code equals}.
 */
@Internal
public final class WeakIdentityMap<V> {

    private final Map<Key, V> values = new ConcurrentHashMap<>();
    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();

    public void put(Object key, V value) {
        purge();
        values.put(new Key(key, collected), value);
    }

    public @Nullable V get(Object key) {
        purge();
        return values.get(new Key(key, null));
    }

    public void remove(Object key) {
        values.remove(new Key(key, null));
    }

    private void purge() {
        for (Reference<?> key = collected.poll(); key != null; key = collected.poll()) {
            values.remove((Key) key);
        }
    }

    private static final class Key extends WeakReference<Object> {

        private final int hash;

        Key(Object key, @Nullable ReferenceQueue<Object> collected) {
            super(key, collected);
            this.hash = System.identityHashCode(key);
        }

        @Override
        public boolean equals(@Nullable Object other) {
            Object key = get();
            return this == other || (key != null && other instanceof Key that && that.refersTo(key));
        }

        @Override
        public int hashCode() {
            return hash;
        }
    }
}
