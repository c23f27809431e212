package dev.risky.spring.diagnostics;

import dev.risky.spring.Internal;
import dev.risky.spring.MisuseException.Misuse;
import dev.risky.spring.Names;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.util.ClassUtils;

/**
 * Describes one usage that Risky cannot honour, with the values of {@code risky.allow} that accept it.
 *
 * @param entry the value that the start-up failure suggests, such as {@code com.acme.Orders#place}
 * @param otherEntries further values that accept the usage, such as the name of the annotation concerned
 */
@Internal
public record UnsupportedUsage(Misuse misuse, String entry, Set<String> otherEntries) {

    /**
     * Creates a finding about one method. The message starts with the method's name.
     *
     * @param annotations the simple names of the annotations that the finding is about
     */
    public static UnsupportedUsage of(Class<?> owner, Method method, Misuse misuse, Collection<String> annotations) {
        Set<String> others = new HashSet<>();
        others.add(entryOf(method.getDeclaringClass(), method.getName()));
        Stream.<AnnotatedElement>of(method, owner)
                .flatMap(element -> MergedAnnotations.from(element, SearchStrategy.TYPE_HIERARCHY).stream())
                .filter(annotation -> annotations.contains(annotation.getType().getSimpleName()))
                .flatMap(annotation -> annotation.getMetaTypes().stream())
                .forEach(type -> Collections.addAll(others, type.getName(), type.getSimpleName()));
        return new UnsupportedUsage(misuse.in(Names.of(owner, method)), entryOf(owner, method.getName()), others);
    }

    /** Creates a finding whose message already names its location. */
    public static UnsupportedUsage at(Class<?> owner, String methodName, Misuse misuse) {
        return new UnsupportedUsage(misuse, entryOf(owner, methodName), Set.of());
    }

    private static String entryOf(Class<?> owner, String methodName) {
        return ClassUtils.getUserClass(owner).getName() + "#" + methodName;
    }

    boolean isAcceptedBy(Set<String> allowed) {
        return allowed.contains(entry) || !Collections.disjoint(allowed, otherEntries);
    }
}
