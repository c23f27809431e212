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

/** Describes an exception as it is inside an error, where it is null. */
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

    /** Puts each model that holds an exception in its reference's place, since its name is for the plain value, which has one. */
    static void inlineHolders(Schema<?> schema, Function<String, @Nullable Schema<?>> models) {
        inlineHolders(schema, models, new HashSet<>());
    }

    private static boolean inlineHolders(
            Schema<?> schema, Function<String, @Nullable Schema<?>> models, Set<String> around) {
        boolean holdsOne = false;
        for (Schema<?> part : Schemas.within(schema).toList()) {
            String name = Schemas.nameIn(part);
            Schema<?> model = name == null ? null : models.apply(name);
            holdsOne |= DESCRIPTION.equals(part.getDescription());
            // A name that stays in the set is of a model that holds none, or that is being looked into.
            if (model != null && around.add(name) && inlineHolders(model, models, around)) {
                around.remove(name);
                part.set$ref(null);
                part.addAllOfItem(model);
                holdsOne = true;
            }
        }
        return holdsOne;
    }
}
