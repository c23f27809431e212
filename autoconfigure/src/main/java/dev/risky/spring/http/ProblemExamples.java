package dev.risky.spring.http;

import dev.risky.Failure;
import dev.risky.spring.Internal;
import dev.risky.spring.problem.DetailTemplate;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.problem.HttpStatuses;
import java.net.URI;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes up a problem, as an example of what a variant sends. */
@Internal
public final class ProblemExamples {

    private ProblemExamples() {}

    /** Returns the members of the example, given those that are particular to the variant. */
    public static Map<String, @Nullable Object> of(ErrorVariant variant, Map<String, ?> members, URI type) {
        Map<String, @Nullable Object> example = new LinkedHashMap<>();
        example.put("type", type.toString());
        example.put("title", variant.title());
        example.put("status", variant.status());
        if (!variant.detail().isEmpty()) {
            example.put(
                    "detail",
                    new DetailTemplate(variant.detail())
                            .fill(name -> Objects.toString(members.get(variant.writtenName(name)), null)));
        } else if (variant.type() == Failure.class) {
            example.put("detail", HttpStatuses.failure(variant.status()).message());
        }
        example.put("instance", "/path/of/the/request");
        example.put("code", variant.code());
        example.putAll(members);
        if (variant.isFault()) {
            example.put("errorId", "4bf92f3577b34da6a3ce929d0e0e4736");
        } else if (variant.type() == Failure.class && variant.code().equals(Failure.Kind.INVALID.code())) {
            example.put(
                    "errors",
                    List.of(new TreeMap<>(
                            Map.of("pointer", "#/name", "code", "NotBlank", "detail", "must not be blank"))));
        }
        return example;
    }
}
