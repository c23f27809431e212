package dev.risky.spring.openapi;

import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.Failure;
import dev.risky.spring.http.WebProperties;
import dev.risky.spring.problem.DetailTemplate;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import io.swagger.v3.oas.models.examples.Example;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;
import org.springframework.util.StringUtils;

/** Builds the schemas and examples of problems, and registers them in the components of one document. */
final class ProblemSchemas {

    /** Holds a variant and the JSON view under which a handler sends it. */
    record Shown(ErrorVariant variant, @Nullable JsonView view) {}

    private final Schemas named;
    private final ErrorCatalogue catalogue;
    private final WebProperties web;
    private final Map<Shown, Schema<?>> schemasByVariant = new HashMap<>();

    ProblemSchemas(Schemas named, ErrorCatalogue catalogue, WebProperties web) {
        this.named = named;
        this.catalogue = catalogue;
        this.web = web;
    }

    MediaType any() {
        return new MediaType().schema(anyProblem());
    }

    /** Returns the content of a response for the variants that share its status. */
    MediaType of(List<Shown> variants) {
        MediaType content = new MediaType();
        Set<Schema<?>> references = new LinkedHashSet<>();
        for (Shown shown : variants) {
            ErrorVariant variant = shown.variant();
            Schema<?> schema = schemasByVariant.computeIfAbsent(shown, this::schemaOf);
            references.add(variant.type() == Failure.class ? anyProblem() : named.register(nameOf(variant), schema));
            content.addExamples(
                    variant.code(), new Example().summary(variant.title()).value(example(variant, schema)));
        }
        // A Failure may have any code, so its schema matches the other variants too, and oneOf would be wrong.
        boolean overlaps = variants.stream().anyMatch(shown -> shown.variant().type() == Failure.class)
                || content.getExamples().size() < references.size();
        Schema<?> choice = new Schema<>();
        references.forEach(overlaps ? choice::addAnyOfItem : choice::addOneOfItem);
        return content.schema(references.size() == 1 ? references.iterator().next() : choice);
    }

    /** Adds the {@code problems} member to the content, for a handler that may return several errors at once. */
    MediaType withOthers(MediaType content) {
        ObjectSchema other = standardMembers("One more error, with the members that its own problem has.");
        other.getProperties().remove("instance");
        other.setRequired(List.of("type", "title", "status", "code"));
        ObjectSchema others = new ObjectSchema();
        others.addProperty(
                "problems", new ArraySchema().items(other).description("The other errors, the gravest first."));
        others.addProperty("problemsOmitted", new IntegerSchema().description("How many of them were cut off."));
        return content.schema(
                new Schema<>().addAllOfItem(content.getSchema()).addAllOfItem(named.register("OtherProblems", others)));
    }

    private Schema<?> anyProblem() {
        ObjectSchema violation = new ObjectSchema();
        violation.addProperty("pointer", text("Where in the body, as a JSON Pointer in fragment form."));
        violation.addProperty("parameter", text("Which query, path or header value."));
        violation.addProperty("code", text("The rule that is broken."));
        violation.addProperty("detail", text("What is wrong, for people."));
        violation.setRequired(List.of("code", "detail"));

        ObjectSchema problem = standardMembers("Any problem, as in RFC 9457.");
        problem.addProperty("errorId", errorId());
        problem.addProperty("errors", new ArraySchema().items(violation));
        problem.addProperty("errorsOmitted", new IntegerSchema().description("How many violations were cut off."));
        return named.register("Problem", problem);
    }

    private Schema<?> schemaOf(Shown shown) {
        ErrorVariant variant = shown.variant();
        ObjectSchema problem = standardMembers(variant.title());
        problem.addProperty("status", new IntegerSchema().addEnumItem(variant.status()));
        problem.addProperty("code", new StringSchema().addEnumItem(variant.code()));
        if (variant.isFault()) {
            problem.addProperty("errorId", errorId()).addRequiredItem("errorId");
        }
        if (variant.publishesMembers()) {
            new MemberSchemas(named, catalogue, variant, shown.view(), Set.of()).addTo(problem, variant::mayPublish);
        }
        return problem;
    }

    private static String nameOf(ErrorVariant variant) {
        return Arrays.stream(variant.code().split("[^a-zA-Z0-9]+"))
                .map(StringUtils::capitalize)
                .collect(Collectors.joining("", "", "Problem"));
    }

    private static ObjectSchema standardMembers(String description) {
        ObjectSchema problem = new ObjectSchema();
        problem.setDescription(description);
        problem.addProperty("type", new StringSchema().format("uri-reference"));
        problem.addProperty("title", new StringSchema());
        problem.addProperty("status", new IntegerSchema());
        problem.addProperty("detail", new StringSchema());
        problem.addProperty("instance", new StringSchema().format("uri-reference"));
        problem.addProperty("code", text("What programs switch on."));
        List.of("type", "title", "status", "instance", "code").forEach(problem::addRequiredItem);
        return problem;
    }

    private Map<String, Object> example(ErrorVariant variant, Schema<?> schema) {
        Map<String, Object> members = new LinkedHashMap<>();
        schema.getProperties().forEach((name, member) -> {
            if (variant.mayPublish(name)) {
                sample(member).ifPresent(value -> members.put(name, value));
            }
        });
        Map<String, Object> example = new LinkedHashMap<>();
        example.put("type", web.typeOf(variant.code(), "").toString());
        example.put("title", variant.title());
        example.put("status", variant.status());
        if (!variant.detail().isEmpty()) {
            example.put(
                    "detail",
                    new DetailTemplate(variant.detail())
                            .fill(name -> Objects.toString(members.get(variant.writtenName(name)), null)));
        }
        example.put("instance", "/path/of/the/request");
        example.put("code", variant.code());
        example.putAll(members);
        if (variant.isFault()) {
            example.put("errorId", "4bf92f3577b34da6a3ce929d0e0e4736");
        } else if (variant.type() == Failure.class && variant.status() == 400) {
            example.put(
                    "errors",
                    List.of(new TreeMap<>(
                            Map.of("pointer", "#/name", "code", "NotBlank", "detail", "must not be blank"))));
        }
        return example;
    }

    /** Returns an example value for a schema, or nothing if no value is sure to fit. */
    private static Optional<Object> sample(Schema<?> schema) {
        if (schema.getExample() != null) {
            return Optional.of(schema.getExample());
        }
        if (!ObjectUtils.isEmpty(schema.getEnum())) {
            return Optional.ofNullable(schema.getEnum().get(0));
        }

        return Optional.ofNullable(
                switch (Schemas.typeOf(schema)) {
                    case "integer", "number" -> 1;
                    case "boolean" -> true;
                    case "array" -> List.of();
                    case "string" -> schema.getFormat() == null ? "text" : null;
                    default -> null;
                });
    }

    private static Schema<?> errorId() {
        return text("On a 5xx: the id under which the server logged the cause.");
    }

    private static Schema<?> text(String description) {
        return new StringSchema().description(description);
    }
}
