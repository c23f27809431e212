package dev.risky.spring.json.mapping;

import dev.risky.Result;
import dev.risky.spring.Internal;
import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;

/**
 * Converts between an error and its stored form, which is a tree of maps, lists and scalars that either Jackson can
 * write. The methods throw an {@link IllegalArgumentException} for a value or a tree that does not fit.
 */
@Internal
public interface ErrorFormat {
    @Nullable
    Object toTree(Object error, ResolvableType declared, JsonWriting json);

    /** Works as {@link #toTree} for the body of a response, and shows no more than the error's problem would. */
    @Nullable
    Object toResponseTree(Object error, ResolvableType declared, JsonWriting json);

    /** Works as {@link #toResponseTree} for an Err in a body. A fault is logged, and its tree gets the {@code errorId}. */
    @Nullable
    Object errToResponseTree(Result.Err<?, ?> err, ResolvableType declared, JsonWriting json);

    /** Chooses among the three forms above. An Err inside another error is logged as a part of that error, if at all. */
    default @Nullable Object treeOf(
            Object errOrFailure, ResolvableType declared, JsonWriting json, boolean isResponse, boolean isInsideError) {
        if (isResponse && !isInsideError && errOrFailure instanceof Result.Err<?, ?> err) {
            return errToResponseTree(err, declared, json);
        }
        Object error = errOrFailure instanceof Result.Err<?, ?> err ? err.error() : errOrFailure;
        return isResponse ? toResponseTree(error, declared, json) : toTree(error, declared, json);
    }

    /** Adds the code of a sealed type's variant inside an error to what the mapper wrote, if that is an object. */
    @Nullable
    Object withCode(Object variant, @Nullable Object written);

    Object fromTree(@Nullable Object tree, ResolvableType declared, JsonReading json);

    /** Works as {@link #fromTree} for a value that lies inside another error. */
    Object partFromTree(@Nullable Object tree, ResolvableType declared, JsonReading json);

    static boolean isSealedVariant(Class<?> type) {
        return !type.getName().startsWith("java.")
                && (type.isSealed()
                        || Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                                .anyMatch(ErrorFormat::isSealedVariant));
    }

    /** Returns whether a value of this class is written with its code at a place that {@link #needsCode needs one}. */
    static boolean mayCarryCode(Class<?> type) {
        return isSealedVariant(type) && !Result.class.isAssignableFrom(type);
    }

    /**
     * Returns whether a part of an error has a sealed type, or holds values of one, that Jackson could not read back
     * without a code.
     */
    static boolean needsCode(ResolvableType type) {
        Class<?> raw = type.toClass();
        if (isContainer(raw)) {
            return needsCode(elementOf(type));
        }
        return raw.isSealed()
                && !raw.isEnum()
                && raw != Result.class
                && !raw.getName().startsWith("java.")
                && !Throwable.class.isAssignableFrom(raw)
                && !isDescribedToJackson(raw);
    }

    static boolean isContainer(Class<?> type) {
        return Collection.class.isAssignableFrom(type)
                || Map.class.isAssignableFrom(type)
                || type == Optional.class
                || type.isArray();
    }

    private static boolean isDescribedToJackson(Class<?> type) {
        return Stream.<AnnotatedElement>concat(Stream.of(type), Arrays.stream(type.getMethods()))
                .flatMap(element ->
                        MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream())
                .anyMatch(annotation -> annotation
                        .getType()
                        .getSimpleName()
                        .matches("Json(TypeInfo|Value|Creator|Serialize|Deserialize)"));
    }

    /** Returns the element type of a collection, an array or an Optional, or the value type of a map. */
    static ResolvableType elementOf(ResolvableType container) {
        if (container.isArray()) {
            return container.getComponentType();
        }
        if (container.toClass() == Optional.class) {
            return container.getGeneric(0);
        }
        return Map.class.isAssignableFrom(container.toClass())
                ? container.asMap().getGeneric(1)
                : container.asCollection().getGeneric(0);
    }
}
