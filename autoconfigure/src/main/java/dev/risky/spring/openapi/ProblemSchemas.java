package dev.risky.spring.openapi;

import static java.util.Objects.requireNonNullElse;
import static java.util.Objects.requireNonNullElseGet;

import dev.risky.Failure;
import dev.risky.spring.problem.ErrorVariant;
import dev.risky.spring.web.WebProperties;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.SpecVersion;
import io.swagger.v3.oas.models.examples.Example;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.lang.reflect.Type;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.springdoc.core.utils.SpringDocAnnotationsUtils;
import org.springframework.util.ObjectUtils;
import org.springframework.util.StringUtils;

/** The schemas and examples of problems, in the components of one document. */
final class ProblemSchemas {

    private static final String ANY = "Any problem, as in RFC 9457.";

    private final Components components;
    private final SpecVersion version;
    private final WebProperties web;

    ProblemSchemas(Components components, SpecVersion version, WebProperties web) {
        this.components = components;
        this.version = version;
        this.web = web;
    }

    MediaType any() {
        return new MediaType().schema(anyProblem());
    }

    /** The content for variants that share a status. */
    MediaType of(List<ErrorVariant> variants) {
        MediaType content = new MediaType();
        Schema<?> choice = new Schema<>();
        // A failure's code is free, so its schema fits the other variants too.
        boolean overlaps = variants.stream().anyMatch(variant -> variant.type() == Failure.class);
        for (ErrorVariant variant : variants) {
            Schema<?> schema = variant.type() == Failure.class ? anyProblem() : schemaOf(variant);
            content.setSchema(
                    variants.size() == 1
                            ? schema
                            : overlaps ? choice.addAnyOfItem(schema) : choice.addOneOfItem(schema));
            content.addExamples(
                    variant.code(), new Example().summary(variant.title()).value(example(variant)));
        }
        return content;
    }

    Schema<?> ofJava(Type type) {
        return requireNonNullElseGet(
                SpringDocAnnotationsUtils.extractSchema(components, type, null, null, version), Schema::new);
    }

    private Schema<?> anyProblem() {
        ObjectSchema violation = new ObjectSchema();
        violation.addProperty("pointer", text("Where in the body, as a JSON Pointer in fragment form."));
        violation.addProperty("parameter", text("Which query, path or header value."));
        violation.addProperty("code", text("The rule that is broken."));
        violation.addProperty("detail", text("What is wrong, for people."));
        violation.setRequired(List.of("code", "detail"));

        ObjectSchema problem = standardMembers(ANY, text("What programs switch on."), new IntegerSchema());
        problem.addProperty("errorId", errorId());
        problem.addProperty("errors", new ArraySchema().items(violation));
        problem.addProperty("errorsOmitted", new IntegerSchema().description("How many violations were cut off."));
        return register("Problem", problem);
    }

    private Schema<?> schemaOf(ErrorVariant variant) {
        ObjectSchema problem = standardMembers(
                variant.title(),
                new StringSchema().addEnumItem(variant.code()),
                new IntegerSchema().addEnumItem(variant.status()));
        if (variant.status() >= 500) {
            problem.addProperty("errorId", errorId()).addRequiredItem("errorId");
        }
        variant.members()
                .forEach(member -> problem.addProperty(
                        member.name(), ofJava(member.accessor().getGenericReturnType())));
        String name = Arrays.stream(variant.code().split("[^a-zA-Z0-9]+"))
                .map(StringUtils::capitalize)
                .collect(Collectors.joining());
        return register(name + "Problem", problem);
    }

    private static ObjectSchema standardMembers(String description, Schema<?> code, Schema<?> status) {
        ObjectSchema problem = new ObjectSchema();
        problem.setDescription(description);
        problem.addProperty("type", new StringSchema().format("uri-reference"));
        problem.addProperty("title", new StringSchema());
        problem.addProperty("status", status);
        problem.addProperty("detail", new StringSchema());
        problem.addProperty("instance", new StringSchema().format("uri-reference"));
        problem.addProperty("code", code);
        List.of("type", "title", "status", "instance", "code").forEach(problem::addRequiredItem);
        return problem;
    }

    /** The application may have a schema of that name already, which stays as it is. */
    private Schema<?> register(String wanted, Schema<?> schema) {
        String name = wanted;
        for (int attempt = 2; isTaken(name, schema); attempt++) {
            name = wanted + attempt;
        }
        components.addSchemas(name, schema);
        return new Schema<>().$ref(name);
    }

    private boolean isTaken(String name, Schema<?> schema) {
        Schema<?> present =
                components.getSchemas() == null ? null : components.getSchemas().get(name);
        return present != null && !schema.getDescription().equals(present.getDescription());
    }

    private Map<String, Object> example(ErrorVariant variant) {
        Map<String, Object> byComponent = new HashMap<>();
        Map<String, Object> members = new LinkedHashMap<>();
        for (ErrorVariant.Member member : variant.members()) {
            sample(ofJava(member.accessor().getGenericReturnType())).ifPresent(value -> {
                byComponent.put(member.accessor().getName(), value);
                members.put(member.name(), value);
            });
        }
        Map<String, Object> example = new LinkedHashMap<>();
        example.put("type", web.typeOf(variant.code(), "").toString());
        example.put("title", variant.title());
        example.put("status", variant.status());
        if (!variant.detail().isEmpty()) {
            example.put(
                    "detail",
                    ErrorVariant.fillWith(variant.detail(), name -> Objects.toString(byComponent.get(name), null)));
        }
        example.put("instance", "/path/of/the/request");
        example.put("code", variant.code());
        example.putAll(members);
        if (variant.status() >= 500) {
            example.put("errorId", "4bf92f3577b34da6a3ce929d0e0e4736");
        } else if (variant.type() == Failure.class && variant.status() == 400) {
            example.put(
                    "errors",
                    List.of(new TreeMap<>(
                            Map.of("pointer", "#/name", "code", "NotBlank", "detail", "must not be blank"))));
        }
        return example;
    }

    /** Empty where no value is sure to fit. */
    private static Optional<Object> sample(Schema<?> schema) {
        if (!ObjectUtils.isEmpty(schema.getEnum())) {
            return Optional.ofNullable(schema.getEnum().get(0));
        }
        String type = ObjectUtils.isEmpty(schema.getTypes())
                ? schema.getType()
                : schema.getTypes().iterator().next();
        return Optional.ofNullable(
                switch (requireNonNullElse(type, "")) {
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
