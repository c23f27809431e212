package dev.risky.spring.openapi;

import static java.util.Objects.requireNonNullElse;

import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.OpenAPI;
import io.swagger.v3.oas.models.Operation;
import io.swagger.v3.oas.models.SpecVersion;
import io.swagger.v3.oas.models.media.MediaType;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.responses.ApiResponse;
import java.util.Arrays;
import java.util.Collection;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ObjectUtils;

/** Finds, adds and renames the named schemas of one document. */
record Schemas(OpenAPI document) {

    /** Returns the name that a reference points to, or null if the schema is no reference. */
    static @Nullable String nameIn(Schema<?> reference) {
        return reference.get$ref() == null ? null : reference.get$ref().replace(Components.COMPONENTS_SCHEMAS_REF, "");
    }

    /** Returns the schema's type in OpenAPI 3.0 or 3.1, or an empty string if it names none. */
    static String typeOf(Schema<?> schema) {
        return ObjectUtils.isEmpty(schema.getTypes())
                ? requireNonNullElse(schema.getType(), "")
                : schema.getTypes().iterator().next();
    }

    /** Returns the schema and all the schemas that it holds inline. */
    static Stream<Schema<?>> within(Schema<?> schema) {
        Map<String, ?> properties = requireNonNullElse(schema.getProperties(), Map.of());
        Stream<?> parts = Stream.<Collection<?>>of(
                        Arrays.asList(schema.getItems(), schema.getAdditionalProperties(), schema.getNot()),
                        properties.values(),
                        schema.getAllOf(),
                        schema.getAnyOf(),
                        schema.getOneOf())
                .filter(Objects::nonNull)
                .flatMap(Collection::stream);
        return Stream.concat(
                Stream.of(schema),
                parts.flatMap(part -> part instanceof Schema<?> inner ? within(inner) : Stream.empty()));
    }

    boolean isVersion31() {
        return document.getSpecVersion() == SpecVersion.V31;
    }

    Stream<Operation> operations() {
        return document.getPaths().values().stream().flatMap(path -> path.readOperations().stream());
    }

    /** Adds a schema and returns a reference to it. If another schema has the name, the new one gets a number. */
    Schema<?> register(String wanted, Schema<?> schema) {
        String name = wanted;
        for (int attempt = 2; find(name) != null && !schema.equals(find(name)); attempt++) {
            name = wanted + attempt;
        }
        document.getComponents().addSchemas(name, schema);
        return new Schema<>().$ref(name);
    }

    /** Adds the models that the schema refers to, directly or indirectly, unless the document has them already. */
    void adopt(Schema<?> schema, Function<String, @Nullable Schema<?>> models) {
        within(schema).map(Schemas::nameIn).filter(Objects::nonNull).forEach(name -> {
            Schema<?> model = models.apply(name);
            if (model != null && find(name) == null) {
                document.getComponents().addSchemas(name, model);
                adopt(model, models);
            }
        });
    }

    void renameIfFree(String name, String wanted) {
        if (find(name) == null || find(wanted) != null) {
            return;
        }
        Components components = document.getComponents();
        components.addSchemas(wanted, components.getSchemas().remove(name));
        Stream<?> inBodies = operations()
                .flatMap(operation -> Stream.concat(
                        Stream.ofNullable(operation.getRequestBody()).map(body -> body.getContent()),
                        Stream.ofNullable(operation.getResponses())
                                .flatMap(all -> all.values().stream())
                                .map(ApiResponse::getContent)))
                .filter(Objects::nonNull)
                .flatMap(content -> content.values().stream())
                .map(MediaType::getSchema);
        Stream.concat(inBodies, components.getSchemas().values().stream())
                .flatMap(root -> root instanceof Schema<?> schema ? within(schema) : Stream.empty())
                .filter(schema -> name.equals(nameIn(schema)))
                .forEach(schema -> schema.set$ref(wanted));
    }

    private @Nullable Schema<?> find(String name) {
        Components components = document.getComponents();
        return components.getSchemas() == null ? null : components.getSchemas().get(name);
    }
}
