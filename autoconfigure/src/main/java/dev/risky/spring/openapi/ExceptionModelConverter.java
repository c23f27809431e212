package dev.risky.spring.openapi;

import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.oas.models.media.Schema;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Describes an exception inside an error, which is always written as null. */
final class ExceptionModelConverter implements ModelConverter {

    private static final String DESCRIPTION = "An exception, which is never sent: always null.";

    @Override
    public @Nullable Schema<?> resolve(
            AnnotatedType type, ModelConverterContext context, Iterator<ModelConverter> chain) {
        if (Json.mapper().constructType(type.getType()).isThrowable()) {
            return new Schema<>().description(DESCRIPTION).nullable(true);
        }
        return chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
    }

    /**
     * Replaces each reference to a model that holds an exception with that model itself. The model's name must stay
     * free for the same type outside an error, where the exception is written.
     */
    static void inlineHolders(Schema<?> schema, Function<String, @Nullable Schema<?>> models) {
        inlineHolders(schema, models, new HashSet<>());
    }

    private static boolean inlineHolders(
            Schema<?> schema, Function<String, @Nullable Schema<?>> models, Set<String> visited) {
        boolean holdsException = false;
        for (Schema<?> part : Schemas.within(schema).toList()) {
            String name = Schemas.nameIn(part);
            Schema<?> model = name == null ? null : models.apply(name);
            holdsException |= DESCRIPTION.equals(part.getDescription());
            // A name stays in the set if its model holds no exception, or is still being searched.
            if (model != null && visited.add(name) && inlineHolders(model, models, visited)) {
                visited.remove(name);
                part.set$ref(null);
                part.addAllOfItem(model);
                holdsException = true;
            }
        }
        return holdsException;
    }
}
