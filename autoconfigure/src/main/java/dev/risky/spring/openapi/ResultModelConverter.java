package dev.risky.spring.openapi;

import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.databind.JavaType;
import dev.risky.Failure;
import dev.risky.Result;
import dev.risky.spring.KotlinTypes;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.Components;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.IntegerSchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.util.Iterator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Describes a Result and a Failure as they are written inside a body. */
final class ResultModelConverter implements ModelConverter {

    /** Names the schema of a Failure until it is known that the application has no schema called "Failure". */
    static final String FAILURE = Failure.class.getName();

    private static final String RESULT = "Exactly one of ok and err.";

    static boolean isResult(@Nullable Schema<?> schema) {
        return schema != null && RESULT.equals(schema.getDescription());
    }

    @Override
    public @Nullable Schema<?> resolve(
            AnnotatedType type, ModelConverterContext context, Iterator<ModelConverter> chain) {
        JavaType declared = Json.mapper().constructType(type.getType());
        if (declared.getRawClass() == Failure.class) {
            context.defineModel(FAILURE, failure());
            return new Schema<>().$ref(Components.COMPONENTS_SCHEMAS_REF + FAILURE);
        }
        if (declared.getRawClass() != Result.class) {
            return chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
        }
        JavaType value = declared.containedTypeOrUnknown(0);
        Schema<?> ok = KotlinTypes.isVoid(value.getRawClass())
                ? null
                : context.resolve(new AnnotatedType(value)
                        .jsonViewAnnotation(type.getJsonViewAnnotation())
                        .ctxAnnotations(type.getCtxAnnotations())
                        .resolveAsRef(true));
        ObjectSchema result = new ObjectSchema();
        result.setDescription(RESULT);
        result.setMinProperties(1);
        result.setMaxProperties(1);
        result.addProperty("ok", requireNonNullElseGet(ok, Schema::new));
        result.addProperty("err", new Schema<>().description("The error. Its code tells the variants apart."));
        return result;
    }

    private static Schema<?> failure() {
        ObjectSchema violation = new ObjectSchema();
        List.of("path", "code", "message")
                .forEach(name -> violation.addProperty(name, new StringSchema()).addRequiredItem(name));
        ObjectSchema failure = new ObjectSchema();
        failure.setName(FAILURE);
        failure.addProperty("code", new StringSchema());
        failure.addProperty("status", new IntegerSchema());
        failure.addProperty("message", new StringSchema());
        failure.addProperty("violations", new ArraySchema().items(violation));
        failure.addProperty("retryAfter", new StringSchema().format("duration"));
        failure.setRequired(List.of("code", "status", "message"));
        return failure;
    }
}
