package dev.risky.spring.problem;

import dev.risky.Failure;
import dev.risky.spring.json.mapping.JsonName;
import dev.risky.spring.json.mapping.JsonReading;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.util.ReflectionUtils;

/** Formats a value as text that reveals no more than the value's JSON does. */
final class SafeValueFormatter {

    private SafeValueFormatter() {}

    static boolean holdsOnlyPlainValues(@Nullable Object value) {
        if (value instanceof Optional<?> optional) {
            return isPlain(optional.orElse(null));
        }
        List<?> elements = elementsOf(value);
        return elements == null ? isPlain(value) : elements.stream().allMatch(SafeValueFormatter::isPlain);
    }

    /** Returns whether an inclusion rule such as {@code NON_DEFAULT} would omit the value. */
    static boolean isEmptyOrZero(@Nullable Object value) {
        return ObjectUtils.isEmpty(value)
                || Boolean.FALSE.equals(value)
                || (value instanceof Number number && number.doubleValue() == 0);
    }

    /** Returns the elements of a collection or an array, or null for any other value. */
    private static @Nullable List<?> elementsOf(@Nullable Object value) {
        if (value instanceof Collection<?> collection) {
            return new ArrayList<>(collection);
        }
        return ObjectUtils.isArray(value) ? Arrays.asList(ObjectUtils.toObjectArray(value)) : null;
    }

    /** Returns whether the value has no properties that a mapper could hide. */
    private static boolean isPlain(@Nullable Object value) {
        return value == null
                || (value instanceof Failure failure && !failure.isRemote())
                || BeanUtils.isSimpleValueType(value.getClass())
                || value.getClass().getPackageName().equals("java.time");
    }

    /**
     * Returns the value's own text if the mapper wrote all of its content, or else the text of what the mapper wrote.
     */
    static String text(@Nullable Object value, @Nullable Object written, JsonReading json) {
        return isFullyWritten(value, written, json)
                ? ObjectUtils.nullSafeToString(value)
                : Objects.toString(written, "");
    }

    private static boolean isFullyWritten(@Nullable Object value, @Nullable Object written, JsonReading json) {
        if (value == null) {
            return true;
        }
        if (written == null) {
            return value.equals(Optional.empty());
        }
        if (isPlain(value)) {
            // A serializer may mask a plain value, such as a card number.
            return !(value instanceof CharSequence || value instanceof Number)
                    || !(written instanceof String)
                    || written.equals(value.toString());
        }
        if (value instanceof Optional<?> optional) {
            return isFullyWritten(optional.orElse(null), written, json);
        }
        List<?> elements = elementsOf(value);
        if (elements != null) {
            return written instanceof List<?> list
                    && list.size() == elements.size()
                    && IntStream.range(0, list.size())
                            .allMatch(index -> isFullyWritten(elements.get(index), list.get(index), json));
        }
        if (!(written instanceof Map<?, ?> members)) {
            return written.equals(value.toString());
        }
        return value instanceof Map<?, ?> map
                ? map.entrySet().stream()
                        .allMatch(entry -> isPlain(entry.getKey())
                                && isIn(members, String.valueOf(entry.getKey()), entry.getValue(), json))
                : hasEveryField(value, members, json);
    }

    private static boolean hasEveryField(Object value, Map<?, ?> members, JsonReading json) {
        Map<String, JsonName> names = json.names(value.getClass());
        List<Field> fields = new ArrayList<>();
        ReflectionUtils.doWithFields(value.getClass(), fields::add, field -> !Modifier.isStatic(field.getModifiers()));
        return fields.stream().allMatch(field -> {
            JsonName name = names.get(field.getName());
            return name != null
                    && field.trySetAccessible()
                    && isIn(members, name.name(), ReflectionUtils.getField(field, value), json);
        });
    }

    private static boolean isIn(Map<?, ?> members, String name, @Nullable Object value, JsonReading json) {
        return members.containsKey(name) && isFullyWritten(value, members.get(name), json);
    }
}
