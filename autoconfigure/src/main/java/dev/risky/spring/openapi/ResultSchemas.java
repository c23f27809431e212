package dev.risky.spring.openapi;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.databind.JavaType;
import dev.risky.Result;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Describes a Result as it is written inside a body. A converter cannot tell that from a handler's own Result, so
 * {@link #unwrap} takes the value's schema out again.
 */
final class ResultSchemas implements ModelConverter {

    private static final String DESCRIPTION = "Exactly one of ok and err.";

    @Override
    public @Nullable Schema<?> resolve(
            AnnotatedType type, ModelConverterContext context, Iterator<ModelConverter> chain) {
        JavaType declared = Json.mapper().constructType(type.getType());
        if (declared.getRawClass() != Result.class) {
            return chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
        }
        JavaType value = declared.containedTypeOrUnknown(0);
        Schema<?> ok = value.getRawClass() == Void.class
                ? null
                : context.resolve(new AnnotatedType(value)
                        .jsonViewAnnotation(type.getJsonViewAnnotation())
                        .ctxAnnotations(type.getCtxAnnotations())
                        .resolveAsRef(true));
        ObjectSchema result = new ObjectSchema();
        result.setDescription(DESCRIPTION);
        result.setMinProperties(1);
        result.setMaxProperties(1);
        result.addProperty("ok", requireNonNullElseGet(ok, Schema::new));
        result.addProperty("err", new Schema<>().description("The error. Its code tells the variants apart."));
        return result;
    }

    /** The schema of the value, for that of a Result; of each value, for handlers that share an operation. */
    static Schema<?> unwrap(Schema<?> schema) {
        if (DESCRIPTION.equals(schema.getDescription())) {
            return requireNonNull(schema.getProperties().get("ok"));
        }
        if (schema.getOneOf() != null) {
            schema.getOneOf().replaceAll(ResultSchemas::unwrap);
        }
        return schema;
    }
}
