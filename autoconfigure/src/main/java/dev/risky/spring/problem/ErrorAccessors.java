package dev.risky.spring.problem;

import static java.util.Objects.requireNonNull;

import dev.risky.Result;
import dev.risky.annotation.From;
import dev.risky.spring.KotlinTypes;
import dev.risky.spring.RecordProperty;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotationUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.StringUtils;

/** Reads the properties of an error: a record's components, or the public accessors of any other type. */
final class ErrorAccessors {

    private final Map<String, Method> byName = new LinkedHashMap<>();
    private final Set<String> exceptions = new HashSet<>();
    private final Map<String, AnnotatedElement> components = new HashMap<>();
    private final Map<String, Boolean> ignored = new ConcurrentHashMap<>();
    private final boolean isFromVariant;

    ErrorAccessors(Class<?> type) {
        isFromVariant = type.isAnnotationPresent(From.class);
        if (RecordProperty.isRecordLike(type)) {
            for (RecordProperty component : RecordProperty.of(type)) {
                byName.put(component.name(), component.accessor());
                components.put(component.name(), component.declaration());
            }
        } else {
            Arrays.stream(type.getMethods())
                    .filter(ErrorAccessors::isAccessor)
                    .sorted(Comparator.comparing(Method::getName))
                    .forEach(method -> byName.put(propertyName(method.getName()), method));
        }
        byName.values().removeIf(method -> !method.trySetAccessible());
        byName.keySet().stream().filter(name -> holdsException(method(name))).forEach(exceptions::add);
    }

    /** Excludes the methods of {@code Throwable}, overridden or not, so that an exception's own text stays hidden. */
    private static boolean isAccessor(Method method) {
        return method.getParameterCount() == 0
                && method.getReturnType() != void.class
                && !Modifier.isStatic(method.getModifiers())
                && !ClassUtils.hasMethod(Throwable.class, method.getName());
    }

    private static String propertyName(String accessor) {
        return StringUtils.uncapitalize(KotlinTypes.declaredName(accessor).replaceFirst("^(get|is)(?=\\p{Lu})", ""));
    }

    /**
     * Returns the properties that a client may see: all except exceptions and the error inside a {@code @From} variant.
     */
    List<String> showable() {
        return byName.keySet().stream().filter(this::isShowable).toList();
    }

    boolean isShowable(String name) {
        return !isFromVariant && byName.containsKey(name) && !exceptions.contains(name);
    }

    /** Returns whether the property has {@code @JsonIgnore}. The check uses no mapper, so it does not see mix-ins. */
    boolean isIgnored(String name) {
        return ignored.computeIfAbsent(name, this::hasJsonIgnore);
    }

    private boolean hasJsonIgnore(String name) {
        Method accessor = method(name);
        return Stream.<AnnotatedElement>concat(
                        Stream.of(accessor),
                        Stream.ofNullable(ReflectionUtils.findField(accessor.getDeclaringClass(), name)))
                .map(element -> MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                        .get("com.fasterxml.jackson.annotation.JsonIgnore"))
                .anyMatch(ignore -> ignore.isPresent() && ignore.getBoolean("value"));
    }

    /**
     * Returns the property's value. A Kotlin value class is returned as Kotlin sees it, not as its underlying value.
     */
    @Nullable
    Object value(String name, Object error) {
        return KotlinTypes.call(method(name), name, error);
    }

    Set<String> exceptions() {
        return exceptions;
    }

    /**
     * Returns the name of the property that this accessor reads, or the accessor's own name if it reads no property.
     */
    String propertyReadBy(String accessor) {
        return byName.keySet().stream()
                .filter(name -> method(name).getName().equals(accessor))
                .findFirst()
                .orElseGet(() -> byName.containsKey(propertyName(accessor)) ? propertyName(accessor) : accessor);
    }

    /** Returns the properties that have this annotation on their record component or on their accessor. */
    <A extends Annotation> Map<String, A> annotated(Class<A> type) {
        Map<String, A> found = new LinkedHashMap<>();
        byName.forEach((name, accessor) -> {
            A annotation = components.getOrDefault(name, accessor).getAnnotation(type);
            annotation = annotation != null ? annotation : AnnotationUtils.findAnnotation(accessor, type);
            if (annotation != null) {
                found.put(name, annotation);
            }
        });
        return found;
    }

    Method method(String name) {
        return requireNonNull(byName.get(name));
    }

    Optional<Throwable> cause(Object error) {
        return byName.values().stream()
                .filter(accessor -> Throwable.class.isAssignableFrom(accessor.getReturnType()))
                .flatMap(accessor -> Result.attempt(() -> (Throwable) accessor.invoke(error)).stream())
                .filter(Objects::nonNull)
                .findFirst();
    }

    Object withCause(Object record, Throwable cause) {
        Predicate<Method> acceptsCause =
                accessor -> holdsException(accessor) && accessor.getReturnType().isInstance(cause);
        Class<?>[] parameterTypes =
                byName.values().stream().map(Method::getReturnType).toArray(Class<?>[]::new);
        Constructor<?> canonical = Result.attempt(() -> record.getClass().getDeclaredConstructor(parameterTypes))
                .toOptional()
                .orElse(null);
        if (canonical == null || byName.values().stream().noneMatch(acceptsCause)) {
            return record;
        }
        return BeanUtils.instantiateClass(
                canonical,
                byName.values().stream()
                        .map(accessor ->
                                acceptsCause.test(accessor) ? cause : ReflectionUtils.invokeMethod(accessor, record))
                        .toArray());
    }

    private static boolean holdsException(Method accessor) {
        ResolvableType type = ResolvableType.forMethodReturnType(accessor);
        return Stream.concat(Stream.of(type, type.getComponentType()), Arrays.stream(type.getGenerics()))
                .anyMatch(part -> Throwable.class.isAssignableFrom(part.toClass()));
    }
}
