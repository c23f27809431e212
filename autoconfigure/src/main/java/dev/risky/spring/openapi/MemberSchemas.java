package dev.risky.spring.openapi;

import static java.util.Objects.requireNonNullElseGet;

import com.fasterxml.jackson.annotation.JsonView;
import dev.risky.spring.RecordProperty;
import dev.risky.spring.json.mapping.ErrorFormat;
import dev.risky.spring.problem.ErrorCatalogue;
import dev.risky.spring.problem.ErrorVariant;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverterContextImpl;
import io.swagger.v3.core.converter.ModelConverters;
import io.swagger.v3.oas.models.media.ArraySchema;
import io.swagger.v3.oas.models.media.MapSchema;
import io.swagger.v3.oas.models.media.ObjectSchema;
import io.swagger.v3.oas.models.media.Schema;
import io.swagger.v3.oas.models.media.StringSchema;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.ResolvableType;

/**
 * Describes the members of one error variant. It has springdoc describe the variant as a plain record, and then keeps
 * the members that the problem has, under the names that the problem gives them.
 */
final class MemberSchemas {

    private final Schemas named;
    private final ErrorCatalogue catalogue;
    private final ErrorVariant variant;
    private final @Nullable JsonView view;

    /** Holds the sealed types that are being described, so that a recursive type ends. */
    private final Set<Class<?>> enclosing;

    /** Each variant has a context of its own, because the variants of two types may share a simple name. */
    private final ModelConverterContextImpl context;

    private final Schema<?> plain;

    MemberSchemas(
            Schemas named,
            ErrorCatalogue catalogue,
            ErrorVariant variant,
            @Nullable JsonView view,
            Set<Class<?>> enclosing) {
        this.named = named;
        this.catalogue = catalogue;
        this.variant = variant;
        this.view = view;
        this.enclosing = enclosing;
        this.context = new ModelConverterContextImpl(Stream.concat(
                        Stream.of(new ExceptionModelConverter()),
                        ModelConverters.getInstance(named.isVersion31()).getConverters().stream())
                .toList());
        this.plain = requireNonNullElseGet(
                context.resolve(new AnnotatedType(variant.type()).jsonViewAnnotation(view)), Schema::new);
    }

    void addTo(Schema<?> target, Predicate<String> isKept) {
        Set<Schema<?>> layers = new LinkedHashSet<>();
        collect(plain, layers);
        for (Schema<?> layer : layers) {
            Map<String, ?> properties = layer.getProperties() == null ? Map.of() : layer.getProperties();
            properties.forEach((described, property) -> {
                RecordProperty component = componentOf(described);
                String name = component == null ? described : variant.writtenName(component.name());
                if (name != null && isKept.test(name)) {
                    target.addProperty(name, member((Schema<?>) property, component));
                    if ((component != null && variant.alwaysSends(component.name()))
                            || (layer.getRequired() != null
                                    && layer.getRequired().contains(described))) {
                        target.addRequiredItem(name);
                    }
                }
            });
        }
    }

    /** Collects a schema and its {@code allOf} parts, since springdoc describes a variant as its parent plus itself. */
    private void collect(Schema<?> schema, Set<Schema<?>> layers) {
        String name = Schemas.nameIn(schema);
        Schema<?> layer = name == null ? schema : context.getDefinedModels().get(name);
        if (layer != null && layers.add(layer) && layer.getAllOf() != null) {
            layer.getAllOf().forEach(part -> collect(part, layers));
        }
    }

    /**
     * Finds the component for a name in springdoc's schema. That may be the JSON name or the Java name, because
     * springdoc's mapper knows the annotations, but not the application's naming strategy and mix-ins.
     */
    private @Nullable RecordProperty componentOf(String described) {
        List<RecordProperty> components = RecordProperty.of(variant.type());
        return Stream.concat(
                        components.stream()
                                .filter(component -> described.equals(variant.writtenName(component.name()))),
                        components.stream().filter(component -> described.equals(component.name())))
                .findFirst()
                .orElse(null);
    }

    private Schema<?> member(Schema<?> property, @Nullable RecordProperty component) {
        ResolvableType type = component == null
                ? ResolvableType.NONE
                : ResolvableType.forType(component.accessor().getGenericReturnType());
        if (ErrorFormat.needsCode(type)) {
            return coded(type).description(property.getDescription());
        }
        ExceptionModelConverter.inlineHolders(property, context.getDefinedModels()::get);
        named.adopt(property, context.getDefinedModels()::get);
        return property;
    }

    /**
     * Describes a sealed type as any of its variants, each with its code. springdoc's own {@code oneOf} lacks the
     * codes, so a value could match several variants.
     */
    private Schema<?> coded(ResolvableType type) {
        Class<?> raw = type.toClass();
        if (ErrorFormat.isContainer(raw)) {
            Schema<?> element = coded(ErrorFormat.elementOf(type));
            if (Map.class.isAssignableFrom(raw)) {
                return new MapSchema().additionalProperties(element);
            }
            return raw == Optional.class ? element : new ArraySchema().items(element);
        }
        Schema<?> choice = new Schema<>();
        if (!enclosing.contains(raw)) {
            Set<Class<?>> deeper =
                    Stream.concat(enclosing.stream(), Stream.of(raw)).collect(Collectors.toSet());
            for (ErrorVariant inner : catalogue.variantsOf(raw)) {
                choice.addAnyOfItem(new MemberSchemas(named, catalogue, inner, view, deeper).withCode());
            }
        }
        return choice;
    }

    private Schema<?> withCode() {
        Schema<?> coded = new ObjectSchema().addProperty("code", new StringSchema().addEnumItem(variant.code()));
        if (variant.type().isEnum() || Throwable.class.isAssignableFrom(variant.type())) {
            return coded;
        }
        if (plain.getProperties() == null
                && plain.getAllOf() == null
                && !Schemas.typeOf(plain).matches("object|")) {
            return plain;
        }
        addTo(coded, name -> !variant.isException(name));
        return coded;
    }
}
