package dev.risky.spring.openapi;

import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.Failure;
import dev.risky.spring.http.ProblemExamples;
import dev.risky.spring.http.RouteErrors.SentError;
import dev.risky.spring.http.WebProperties;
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
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.util.ObjectUtils;
import org.springframework.util.StringUtils;

/** Builds the schemas and examples of problems, and registers them in the components of one document. */
final class ProblemSchemas {

    private final Schemas named;
    private final ErrorCatalogue catalogue;
    private final WebProperties web;
    private final Map<SentError, Schema<?>> schemasByVariant = new HashMap<>();

    ProblemSchemas(Schemas named, ErrorCatalogue catalogue, WebProperties web) {
        this.named = named;
        this.catalogue = catalogue;
        this.web = web;
    }

    MediaType any() {
        return new MediaType().schema(anyProblem());
    }

    /** Returns the content of a response for the variants that share its status. */
    MediaType of(List<SentError> variants) {
        MediaType content = new MediaType();
        Set<Schema<?>> references = new LinkedHashSet<>();
        for (SentError sent : variants) {
            ErrorVariant variant = sent.variant();
            Schema<?> schema = schemasByVariant.computeIfAbsent(sent, this::schemaOf);
            references.add(named.register(nameOf(sent), schema));
            content.addExamples(
                    variant.code(), new Example().summary(variant.title()).value(example(variant, schema)));
        }
        // If two schemas have one code, a problem may match both, and oneOf would be wrong.
        boolean overlaps = content.getExamples().size() < references.size();
        Schema<?> choice = new Schema<>();
        references.forEach(overlaps ? choice::addAnyOfItem : choice::addOneOfItem);
        return content.schema(references.size() == 1 ? references.iterator().next() : choice);
    }

    private void addOthers(ObjectSchema problem) {
        ObjectSchema other = standardMembers("One more error, with the members that its own problem has.");
        other.getProperties().remove("instance");
        other.setRequired(List.of("type", "title", "status", "code"));
        problem.addProperty(
                "problems",
                new ArraySchema()
                        .items(named.register("OtherProblem", other))
                        .description("The other errors, the gravest first."));
        problem.addProperty("problemsOmitted", new IntegerSchema().description("How many of them were cut off."));
    }

    private static void addViolations(ObjectSchema problem) {
        ObjectSchema violation = new ObjectSchema();
        violation.addProperty("pointer", text("Where in the body, as a JSON Pointer in fragment form."));
        violation.addProperty("parameter", text("Which query, path or header value."));
        violation.addProperty("code", text("The rule that is broken."));
        violation.addProperty("detail", text("What is wrong, for people."));
        violation.setRequired(List.of("code", "detail"));
        problem.addProperty("errors", new ArraySchema().items(violation));
        problem.addProperty("errorsOmitted", new IntegerSchema().description("How many violations were cut off."));
    }

    private Schema<?> anyProblem() {
        ObjectSchema problem = standardMembers("Any problem, as in RFC 9457.");
        problem.addProperty("errorId", errorId());
        addViolations(problem);
        return named.register("Problem", problem);
    }

    private Schema<?> schemaOf(SentError sent) {
        ErrorVariant variant = sent.variant();
        ObjectSchema problem =
                standardMembers(variant.description().isEmpty() ? variant.title() : variant.description());
        problem.addProperty("status", new IntegerSchema().addEnumItem(variant.status()));
        problem.addProperty("code", new StringSchema().addEnumItem(variant.code()));
        if (variant.isFault()) {
            problem.addProperty("errorId", errorId()).addRequiredItem("errorId");
        }
        if (variant.type() == Failure.class || !variant.detail().isEmpty()) {
            problem.addRequiredItem("detail");
        }
        if (variant.type() == Failure.class) {
            addViolations(problem);
        }
        if (variant.publishesMembers()) {
            new MemberSchemas(named, catalogue, variant, annotationFor(sent.view()), Set.of())
                    .addTo(problem, variant::mayPublish);
        }
        if (sent.withOthers()) {
            addOthers(problem);
        }
        return problem;
    }

    private static @Nullable JsonView annotationFor(@Nullable Class<?> view) {
        return view == null
                ? null
                : MergedAnnotation.of(JsonView.class, Map.of("value", new Class<?>[] {view}))
                        .synthesize();
    }

    private static String nameOf(SentError sent) {
        return Arrays.stream(sent.variant().code().split("[^a-zA-Z0-9]+"))
                .map(StringUtils::capitalize)
                .collect(Collectors.joining("", "", sent.withOthers() ? "Problems" : "Problem"));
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

    private Map<String, ?> example(ErrorVariant variant, Schema<?> schema) {
        Map<String, Object> members = new LinkedHashMap<>();
        schema.getProperties().forEach((name, member) -> {
            if (variant.mayPublish(name) && !name.matches("problems(Omitted)?")) {
                sample(member).ifPresent(value -> members.put(name, value));
            }
        });
        return ProblemExamples.of(variant, members, web.typeOf(variant.code(), ""));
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
