package dev.risky.spring.entry;

import dev.risky.spring.plan.AnnotationPrefilter;
import dev.risky.spring.plan.MethodDeclarations;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.annotation.Annotation;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.stream.Stream;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.annotation.MergedAnnotations.SearchStrategy;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.util.ClassUtils;

/** Recognises the annotations by which a framework calls a method. {@code entry-annotations.properties} has the rule. */
final class EntryAnnotations {

    private static final List<String> ENDINGS = List.of("Listener", "Handler", "Mapping", "Worker", "Tool");
    private static final Properties LISTED = load();
    private static final AnnotationPrefilter CANDIDATES = new AnnotationPrefilter(EntryAnnotations::isCandidate);

    /** Other frameworks' listener annotations have this one on them, which says nothing about who calls the method. */
    private static final String MESSAGE_MAPPING = "org.springframework.messaging.handler.annotation.MessageMapping";

    /**
     * An entry annotation on a method.
     *
     * @param type the annotation as the method has it, which may be composed
     * @param switches the properties that enable Risky's adapter for it, or none if there is no adapter
     * @param isSharedWithRSocket whether the switches are STOMP's, and so do not count in an application without STOMP
     */
    record Entry(Class<? extends Annotation> type, List<String> switches, boolean isSharedWithRSocket) {
        Entry(Class<? extends Annotation> type, List<String> switches) {
            this(type, switches, false);
        }
    }

    private EntryAnnotations() {}

    /** Returns whether the class may have an entry annotation. The check is quick, and false for most classes. */
    static boolean mayBeIn(Class<?> beanClass) {
        return CANDIDATES.matches(beanClass);
    }

    static boolean isEntry(Method method) {
        return !on(method, method.getDeclaringClass(), List.of()).isEmpty();
    }

    static List<String> simpleNamesOn(Method method) {
        return on(method, method.getDeclaringClass(), List.of()).stream()
                .flatMap(entry -> Stream.concat(Stream.of(entry.type()), metaAnnotationsOf(entry.type())))
                .filter(EntryAnnotations::isCandidate)
                .map(Class::getSimpleName)
                .toList();
    }

    /** @param ownPackages the application's packages, whose annotations are no entry annotations by their name alone */
    static List<Entry> on(Method method, Class<?> beanClass, List<String> ownPackages) {
        Stream<Entry> ofMethod = MethodDeclarations.annotations(method).stream()
                .filter(annotation -> annotation.getDistance() == 0)
                .flatMap(annotation -> classify(annotation.getType(), ownPackages).stream());
        Stream<Entry> ofType = MergedAnnotations.from(beanClass, SearchStrategy.TYPE_HIERARCHY).stream()
                .filter(annotation ->
                        listing(annotation.getType()).equals("type") && Modifier.isPublic(method.getModifiers()))
                .map(annotation -> new Entry(annotation.getType(), List.of()));
        return Stream.concat(ofMethod, ofType).distinct().toList();
    }

    private static Optional<Entry> classify(Class<? extends Annotation> type, List<String> ownPackages) {
        boolean isEntry = false;
        for (Class<?> link :
                Stream.concat(Stream.of(type), metaAnnotationsOf(type)).toList()) {
            String listing = listing(link);
            if (listing.startsWith("risky.") && !(isEntry && link.getName().equals(MESSAGE_MAPPING))) {
                return Optional.of(new Entry(
                        type,
                        List.of(listing.split(",")),
                        link.getPackageName().equals(ClassUtils.getPackageName(MESSAGE_MAPPING))));
            }
            isEntry |= listing.equals("entry")
                    || (listing.isEmpty()
                            && hasEntryEnding(link)
                            && ownPackages.stream()
                                    .noneMatch(own -> link.getName().startsWith(own + ".")));
        }
        return isEntry ? Optional.of(new Entry(type, List.of())) : Optional.empty();
    }

    private static boolean isCandidate(Class<?> annotation) {
        return !listing(annotation).isEmpty() || hasEntryEnding(annotation);
    }

    private static boolean hasEntryEnding(Class<?> annotation) {
        return ENDINGS.stream().anyMatch(annotation.getName()::endsWith);
    }

    /** Returns the nearest first. */
    private static Stream<Class<?>> metaAnnotationsOf(Class<?> type) {
        return MergedAnnotations.from(type).stream().map(MergedAnnotation::getType);
    }

    private static String listing(Class<?> type) {
        return LISTED.getProperty(type.getName(), LISTED.getProperty(type.getPackageName() + ".*", ""));
    }

    private static Properties load() {
        try {
            return PropertiesLoaderUtils.loadProperties(
                    new ClassPathResource("entry-annotations.properties", EntryAnnotations.class));
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
    }
}
