package dev.risky.spring;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.StringUtils;

/**
 * Describes a component of a record, or a property in the primary constructor of a Kotlin data class.
 *
 * @param declaration the record component or constructor parameter, which has the property's annotations
 */
@Internal
public record RecordProperty(String name, Method accessor, AnnotatedElement declaration) {
    private static final ClassValue<Optional<List<RecordProperty>>> OF_CLASS = new ClassValue<>() {
        @Override
        protected Optional<List<RecordProperty>> computeValue(Class<?> type) {
            if (type.isRecord()) {
                return Optional.of(Stream.of(type.getRecordComponents())
                        .map(part -> new RecordProperty(part.getName(), part.getAccessor(), part))
                        .toList());
            }
            if (KotlinTypes.isDataClass(type)) {
                return Optional.ofNullable(BeanUtils.findPrimaryConstructor(type))
                        .map(RecordProperty::ofDataClass);
            }
            return KotlinTypes.instanceOf(type) == null ? Optional.empty() : Optional.of(List.of());
        }
    };

    /** Returns whether the type is a record, a Kotlin data class or a Kotlin {@code object}. */
    public static boolean isRecordLike(Class<?> type) {
        return OF_CLASS.get(type).isPresent();
    }

    /**
     * Returns the properties of a type, or an empty list if the type is not {@linkplain #isRecordLike like a record}.
     */
    public static List<RecordProperty> of(Class<?> type) {
        return OF_CLASS.get(type).orElse(List.of());
    }

    /** A private property has no getter, so it is left out. */
    private static List<RecordProperty> ofDataClass(Constructor<?> primary) {
        String[] names = BeanUtils.getParameterNames(primary);
        List<RecordProperty> components = new ArrayList<>();
        for (int index = 0; index < names.length; index++) {
            Method getter = getter(primary.getDeclaringClass(), names[index]);
            if (getter != null) {
                components.add(new RecordProperty(names[index], getter, primary.getParameters()[index]));
            }
        }
        return List.copyOf(components);
    }

    /**
     * Finds a Kotlin getter. A property such as {@code isOpen} has no {@code get} prefix, and a value class adds a
     * suffix.
     */
    private static @Nullable Method getter(Class<?> type, String property) {
        String getterName = "get" + StringUtils.capitalize(property);
        List<String> names = property.startsWith("is") ? List.of(getterName, property) : List.of(getterName);
        return Stream.of(type.getMethods())
                .filter(method -> method.getParameterCount() == 0 && !method.isBridge())
                .filter(method -> names.contains(KotlinTypes.declaredName(method.getName())))
                .findFirst()
                .orElse(null);
    }
}
