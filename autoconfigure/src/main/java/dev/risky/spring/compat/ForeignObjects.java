package dev.risky.spring.compat;

import dev.risky.spring.Internal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Finds the parts of another library's object, where the library has no getter for them. It only reads. */
@Internal
public final class ForeignObjects {

    private ForeignObjects() {}

    /** Returns whether the object's class, or a superclass, is in the package or below it. */
    public static boolean isFrom(Object object, String libraryPackage) {
        for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
            if (type.getName().startsWith(libraryPackage)) {
                return true;
            }
        }
        return false;
    }

    /** Returns the root and every object that is reachable through the library's own fields and their lists. */
    public static Set<Object> reachableFrom(Object root, String libraryPackage) {
        Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());
        collect(root, libraryPackage, found);
        return found;
    }

    private static void collect(@Nullable Object part, String libraryPackage, Set<Object> found) {
        if (part == null || !found.add(part)) {
            return;
        }
        if (isFrom(part, libraryPackage)) {
            ReflectionUtils.doWithFields(
                    part.getClass(),
                    field -> collect(field.get(part), libraryPackage, found),
                    field ->
                            field.getDeclaringClass().getName().startsWith(libraryPackage) && field.trySetAccessible());
        } else if (part instanceof ArrayList<?> elements) {
            // Any other kind of list may load its elements when it is read.
            for (Object element : elements.toArray()) {
                collect(element, libraryPackage, found);
            }
        }
    }
}
