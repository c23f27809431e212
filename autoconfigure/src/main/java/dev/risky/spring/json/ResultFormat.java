package dev.risky.spring.json;

import dev.risky.Result;
import java.lang.reflect.AnnotatedElement;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;

/** What the modules for both Jacksons say about the stored form. */
final class ResultFormat {
    static final String OK = "ok";
    static final String ERR = "err";

    private ResultFormat() {}

    static String refusal(String found) {
        return "A Result is {\"ok\": value} or {\"err\": error}, but this " + found + ".";
    }

    /** Whether a part of an error is itself a sealed error, or holds some, that Jackson could not read. */
    static boolean needsCode(ResolvableType type) {
        Class<?> raw = type.toClass();
        if (Collection.class.isAssignableFrom(raw)
                || Map.class.isAssignableFrom(raw)
                || raw == Optional.class
                || raw.isArray()) {
            return needsCode(ErrorFormat.elementOf(type));
        }
        return raw.isSealed()
                && !raw.isEnum()
                && raw != Result.class
                && !raw.getName().startsWith("java.")
                && !Throwable.class.isAssignableFrom(raw)
                && !isDescribedToJackson(raw);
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
}
