package dev.risky.spring;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Keeps a value while its key lives. The JDK's and Spring's weak maps go by {@code equals}. */
@Internal
public final class WeakIdentityMap<V> {

    private final Map<Key, V> values = new ConcurrentHashMap<>();
    private final ReferenceQueue<Object> dead = new ReferenceQueue<>();

    public void put(Object key, V value) {
        purge();
        values.put(new Key(key, dead), value);
    }

    public @Nullable V get(Object key) {
        purge();
        return values.get(new Key(key, null));
    }

    public void remove(Object key) {
        values.remove(new Key(key, null));
    }

    private void purge() {
        for (Reference<?> key = dead.poll(); key != null; key = dead.poll()) {
            values.remove((Key) key);
        }
    }

    private static final class Key extends WeakReference<Object> {

        private final int hash;

        Key(Object key, @Nullable ReferenceQueue<Object> dead) {
            super(key, dead);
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
